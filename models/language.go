package models

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
)

// A kind is the type of a value in an expression.
type kind int

const (
	number kind = iota
	truth
	text
)

func (k kind) String() string { return [...]string{"a number", "a condition", "text"}[k] }

var variables = map[string]kind{
	"age": number, "entry_age": number, "t": number, "m": number, "e": number,
	"male": truth, "female": truth, "sex": text, "group": text,
}

// A function has one argument, or folds two or more.
type function struct {
	unary    func(float64) float64
	binary   func(a, b float64) float64
	variadic bool
}

var functions = map[string]function{
	"exp": {unary: math.Exp}, "log": {unary: math.Log}, "sqrt": {unary: math.Sqrt}, "abs": {unary: math.Abs},
	"pow": {binary: math.Pow}, "min": {binary: math.Min, variadic: true}, "max": {binary: math.Max, variadic: true},
}

var errNoValue = errors.New("not a number")

// call fails on NaN, which a comparison further out would otherwise hide.
func (f function) call(args ...any) (any, error) {
	result, _ := args[0].(float64) // the patcher made every argument one
	if f.unary != nil {
		result = f.unary(result)
	}
	for _, arg := range args[1:] {
		next, _ := arg.(float64)
		result = f.binary(result, next)
	}
	if math.IsNaN(result) {
		return nil, errNoValue
	}
	return result, nil
}

var keywords = []string{"and", "or", "not", "in", "if", "else", "let", "true", "false", "nil", "matches", "contains", "startsWith", "endsWith"}

// CanNameParameter reports whether name is a plain word that the language does not use itself.
func CanNameParameter(name string) bool {
	_, isVariable := variables[name]
	_, isFunction := functions[name]
	isWord := len(name) <= 40 && strings.IndexFunc(name, unicode.IsLetter) == 0 &&
		!strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	return isWord && !isVariable && !isFunction && !slices.Contains(keywords, name)
}
