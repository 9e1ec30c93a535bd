// Package redact hides the passwords in URLs, for whatever is shown or logged.
package redact

import (
	"regexp"
	"strings"
)

const hidden = "xxxxx"

// secretParameter matches the value of a query parameter whose name suggests a secret.
var secretParameter = regexp.MustCompile(`(?i)([?&][\w.-]*(?:pass|pwd|secret|token|key|sig|auth)[\w.-]*=)[^&#]*`)

// URL returns an address without its password. It doesn't parse, because a mistyped address is the one that gets
// quoted in an error: all before the last @ counts as user information, and a user without a password as a token.
func URL(address string) string {
	address = secretParameter.ReplaceAllString(address, "${1}"+hidden)
	at := strings.LastIndexByte(address, '@')
	if at < 0 {
		return address
	}
	scheme := ""
	if end := strings.Index(address[:at], "://"); end >= 0 {
		scheme = address[:end+len("://")]
	}
	user, _, hasPassword := strings.Cut(address[len(scheme):at], ":")
	if !hasPassword {
		return scheme + hidden + address[at:]
	}
	return scheme + user + ":" + hidden + address[at:]
}

var anyURL = regexp.MustCompile(`[A-Za-z][A-Za-z0-9+.-]*://[^\s"]+`)

// Text hides the password of every URL in a message.
func Text(message string) string { return anyURL.ReplaceAllStringFunc(message, URL) }
