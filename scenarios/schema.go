package scenarios

import _ "embed"

//go:embed schema.json
var schema string

// Schema returns the JSON Schema of a scenario, for completion in editors. It
// describes keys and types; the parser checks much more.
func Schema() string { return schema }
