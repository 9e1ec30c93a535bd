//go:build unix

package main

import (
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

func TestTheDescriptionsExamplesAreSolvedAndRevealed(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t))
	turnouts := spec().Paths.Value("/v1/jobs/{id}/reveal").Post.RequestBody.Value.Content["application/json"].Examples
	for variant, example := range spec().Components.RequestBodies["ProblemUpload"].Value.Content["application/json"].Examples {
		t.Run(variant, func(t *testing.T) {
			api := caller{t: t, url: n.url}
			problem := decode[model.Problem](jsonOf(example.Value.Value))
			problem.Options.MaxIterations, problem.Options.Compare = new(int64(50)), true
			planned := api.solve(jsonOf(problem))
			want(t, "variant", string(planned.Solution.Variant), variant)
			want(t, "orders left out", len(planned.Solution.Unassigned), 0)
			api.keptPlan(planned.ID)

			reveal := "POST /v1/jobs/" + planned.ID + "/reveal"
			api.expect(422, reveal, `{"available":["nobody"]}`)
			if turnouts[variant] == nil {
				return
			}
			rest := api.expect(200, reveal, jsonOf(turnouts[variant].Value.Value), waitLong).job()
			want(t, "the rest of the day", rest.Status, jobstore.Succeeded)
			want(t, "revealed from", rest.RevealedFrom, planned.ID)
			api.expect(200, "GET /v1/jobs/"+rest.ID+"/solution?format=table", "")
		})
	}
}
