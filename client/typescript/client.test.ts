// The Go tests of cmd/server start a server and run this against it.
import assert from "node:assert/strict";
import test from "node:test";
import createClient from "openapi-fetch";
import type { components, paths } from "./build/schema.js";

const api = createClient<paths>({
  baseUrl: process.env.LASTLEG_URL,
  headers: { Authorization: `Bearer ${process.env.LASTLEG_KEY}` },
});

// 500 m out and 500 m back at one metre a second.
const problem: components["schemas"]["Problem"] = {
  locations: [
    { id: "depot", x: 0, y: 0 },
    { id: "shop", x: 300, y: 400 },
  ],
  vehicles: [{ id: "van", start: "depot", end: "depot", shift: { start: "08:00" }, capacity: { kg: 100 } }],
  orders: [{ id: "flour", location: "shop", delivery: { kg: 60 } }],
};

test("a job is submitted, awaited, listed, evaluated and deleted", async () => {
  const created = await api.POST("/v1/jobs", { body: problem, params: { header: { "Idempotency-Key": "monday" } } });
  assert.equal(created.response.status, 202);
  const path = { id: created.data!.id };

  const { data: job } = await api.GET("/v1/jobs/{id}", { params: { path, header: { Prefer: "wait=90" } } });
  assert.equal(job?.status, "succeeded");
  const solution = job.solution!;
  assert.equal(solution.cost, 1000);
  assert.equal(solution.routes[0].stops[1].arrival, 8 * 3600 + 500);

  const listed = await api.GET("/v1/jobs", { params: { query: { status: "succeeded", limit: 1 } } });
  assert.deepEqual(listed.data?.jobs.map(({ id }) => id), [path.id]);
  const sheet = await api.GET("/v1/jobs/{id}/solution", { params: { path, query: { format: "csv" } }, parseAs: "text" });
  assert.match(sheet.data!, /flour/);
  const judged = await api.POST("/v1/evaluate", { body: { problem, solution } });
  assert.equal(judged.data?.valid, true);

  assert.equal((await api.DELETE("/v1/jobs/{id}", { params: { path } })).response.status, 204);
  assert.equal((await api.GET("/v1/jobs/{id}", { params: { path } })).error?.status, 404);
});

test("a plan may give only the order of its stops", async () => {
  const { data } = await api.POST("/v1/evaluate", {
    body: { problem, solution: { routes: [{ vehicle: "van", stops: [{ type: "start" }, { type: "order", id: "flour" }, { type: "end" }] }] } },
  });
  assert.equal(data?.solution.cost, 1000);
});

test("an error points at its place", async () => {
  const { error } = await api.POST("/v1/jobs", { body: { ...problem, orders: [{ id: "flour", location: "shp" }] } });
  assert.equal(error?.errors[0].pointer, "/orders/0/location");
});
