//go:build unix

package main

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

func named(name string, metadata map[string]string) string {
	problem := decode[model.Problem](small)
	problem.Name = name
	problem.Metadata = metadata
	return jsonOf(problem)
}

func TestJobsAreSearchedByNameMetadataStatusAndDate(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		n := start(t, where)
		n.solve(named("Zürich early", map[string]string{"depot": "north", "wave": "1"}))
		second := n.solve(named("100% late", map[string]string{"depot": "north", "wave": "a=b"}))
		n.awaitPlan(n.submit(endless()))
		n.submit(named("ZURICH late", map[string]string{"depot": "south"}))
		inSummer := second.CreatedAt.In(time.FixedZone("", 2*60*60)).Format(time.RFC3339Nano)

		for query, wanted := range map[string]string{
			"name=zurich":                                 "ZURICH late, Zürich early",
			"name=%25":                                    "100% late",
			"name=_":                                      "",
			"name=%00late":                                "ZURICH late, 100% late",
			"name=late&status=queued":                     "ZURICH late",
			"metadata=depot=north":                        "100% late, Zürich early",
			"metadata=depot=north&metadata=wave=a=b":      "100% late",
			"metadata=depot=nor":                          "",
			"metadata=depot=north&limit=1":                "100% late",
			"status=succeeded&created_after=" + inSummer:  "100% late",
			"created_before=" + url.QueryEscape(inSummer): "Zürich early",
			"created_before=2020-01-01":                   "",
		} {
			var names []string
			for _, found := range n.list(query) {
				names = append(names, found.Name)
			}
			want(t, query, strings.Join(names, ", "), wanted)
		}
		for _, query := range []string{"metadata=depot", "metadata=a=1&metadata=a=2", "created_after=Monday"} {
			n.expectRefusal(400, "invalid_parameter", "GET /v1/jobs?"+query, "")
		}
	})
}

func TestTheListGivesEachJobsCostAndItsRequiredOrdersLeftOut(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t))
	// No van has the skill. So the cost is 1000 for the flour and 7 for the milk, and only the ice was required.
	const more = `"orders":[{"id":"ice","location":"shop","skills":["cold"]},
		{"id":"milk","location":"shop","skills":["cold"],"penalty":7},`
	n.ended(n.submit(strings.Replace(small, `"orders":[`, more, 1)), jobstore.Succeeded)
	n.solve(small)
	n.awaitPlan(n.submit(endless()))
	n.submit(small)

	listed := n.list("")
	want(t, "a queued job has neither", listed[0].Cost == nil && listed[0].Unassigned == nil, true)
	want(t, "a running job has both", listed[1].Cost != nil && listed[1].Unassigned != nil, true)
	want(t, "a whole day", fmt.Sprint(*listed[2].Cost, *listed[2].Unassigned), "1000 0")
	want(t, "a partial day", fmt.Sprint(*listed[3].Cost, *listed[3].Unassigned), "1007 1")
}
