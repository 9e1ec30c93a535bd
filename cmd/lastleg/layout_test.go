package main

import (
	"strings"
	"testing"
)

func TestProblemsHaveALineForEachEntry(t *testing.T) {
	const compact = `{"name":"a \"[b\\","orders":[{"id":"a,","skills":["x","y"]},{"id":"b"}],"net":{"edges":[{"to":1}],"n":2}}`
	const want = `{
  "name":"a \"[b\\",
  "orders":[
    {"id":"a,","skills":["x","y"]},
    {"id":"b"}
  ],
  "net":{
    "edges":[
      {"to":1}
    ],
    "n":2
  }
}`
	var out strings.Builder
	breaker := lineBreaker{out: &out}
	for i := range len(compact) {
		must(breaker.Write([]byte{compact[i]}))
	}
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
}
