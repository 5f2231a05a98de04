package yamlnode

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// A Field is one key of a mapping, with its value.
type Field struct {
	Key   string
	Value *Node
}

// Fields are all those of a mapping. They are so few that a search is faster than a map.
type Fields []Field

// Fields reads a mapping that may have the given keys, in any letter case.
func (n *Node) Fields(keys ...string) (Fields, bool) {
	if n == nil {
		return nil, false
	}
	wanted := ""
	if !n.IsMap() || n.yaml.Style&yaml.TaggedStyle != 0 {
		wanted = "a mapping with keys such as " + strings.Join(keys[:min(len(keys), 4)], ", ")
	}
	entries, ok := n.Entries(wanted)
	fields := make(Fields, 0, len(entries))
	for _, value := range entries {
		key := strings.ToLower(value.Name)
		switch first := fields.Get(key); {
		case first != nil:
			value.FailKey("%s is set twice, here and on line %d; remove one", key, first.Key.Line)
		case slices.Contains(keys, key):
			value.Name = key
			fields = append(fields, Field{key, value})
		default:
			value.failUnknown(keys)
			ok = false
		}
	}
	return fields, ok
}

// Get returns the value of a key, or nil.
func (f Fields) Get(key string) *Node {
	for _, field := range f {
		if field.Key == key {
			return field.Value
		}
	}
	return nil
}

// Set makes a node the value of a key, and names it so.
func (f *Fields) Set(key string, value *Node) {
	others := slices.DeleteFunc(slices.Clone(*f), func(field Field) bool { return field.Key == key })
	value.Name = key
	*f = append(others, Field{key, value})
}

// OneOf returns the one field present among keys, and faults any second one.
func (f Fields) OneOf(keys ...string) *Node {
	var first *Node
	for _, key := range keys {
		if n := f.Get(key); n != nil && first != nil {
			n.FailKey("%s and %s cannot both be given; keep one", first.Name, key)
		} else if n != nil {
			first = n
		}
	}
	return first
}

// Refuse faults each of the keys that is present.
func (f Fields) Refuse(reason string, keys ...string) {
	for _, key := range keys {
		if n := f.Get(key); n != nil {
			n.FailKey("%s %s", key, reason)
		}
	}
}
