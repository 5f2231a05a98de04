//go:build !linux

package library

func preferHugePages([]byte) {}
