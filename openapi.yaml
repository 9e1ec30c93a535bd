openapi: 3.0.3
info:
  title: Lastleg
  version: "1"
  license: {name: MIT, url: "https://opensource.org/license/mit"}
  description: |
    Post a day's orders and fleet as a job, poll it or wait for it, and get routes. Every plan is checked from scratch
    before it is stored.

    Times are seconds, distances metres, and costs one currency of your choice. In a request, `null`, `[]` and `{}` in
    an optional field mean the same as leaving it out (but for `autonomous: {}`), and an unknown field or query
    parameter is an error. A body may be gzipped, and in UTF-8 or UTF-16.

    Replies may gain fields and codes. Nothing that is described here will be removed or renamed.
servers:
  - {url: ., description: The server that serves this description}
security:
  - bearer: []
  - apiKey: []
  - basic: []
  - {}
tags:
  - {name: jobs, description: Solves and their results.}
  - {name: checks, description: Answers that need no job.}
  - {name: map, description: Addresses and streets.}
  - {name: vroom, description: For clients of vroom-express.}
  - {name: operations, description: For probes and people. None needs a key.}

paths:
  /v1/jobs:
    post:
      operationId: createJob
      tags: [jobs]
      summary: Submit a problem
      description: The job is on disk before the reply is sent, and finishes even if the server is killed.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody: {$ref: "#/components/requestBodies/ProblemUpload"}
      responses:
        "200": {$ref: "#/components/responses/JobEnded"}
        "202": {$ref: "#/components/responses/JobAccepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/TooMany"}
        default: {$ref: "#/components/responses/Refused"}
    get:
      operationId: listJobs
      tags: [jobs]
      summary: List or search jobs, newest first
      description: The jobs come without their solutions. A job must match every parameter that is given.
      parameters:
        - {name: status, in: query, description: Only jobs with this status., schema: {$ref: "#/components/schemas/JobStatus"}}
        - {name: variant, in: query, description: Only jobs of this variant., schema: {$ref: "#/components/schemas/Variant"}}
        - name: name
          in: query
          description: "Only jobs whose name holds this text, in any letter case and with or without accents."
          schema: {type: string}
        - name: metadata
          in: query
          description: "Only jobs with this label, written `NAME=VALUE`. Repeat it for several."
          schema: {type: array, maxItems: 16, items: {type: string}}
        - name: created_after
          in: query
          description: "Only jobs created at or after this RFC 3339 timestamp, or the beginning of this date in UTC."
          schema: {type: string}
        - name: created_before
          in: query
          description: Only jobs created before this timestamp or date.
          schema: {type: string}
        - {name: limit, in: query, description: Jobs on a page., schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
        - {name: cursor, in: query, description: The `next_cursor` of the page before., schema: {type: string}}
      responses:
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobList"}
              example:
                jobs:
                  - id: 019b4a1e-7c52-7d0a-9a41-3f6f1c2b8e55
                    name: Monday
                    status: queued
                    variant: standard
                    method: search
                    orders: 1
                    created_at: "2026-03-02T06:30:00.125Z"
                    attempts: 0
                    plan_version: 0
                next_cursor: null
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobID"
    get:
      operationId: getJob
      tags: [jobs]
      summary: Poll a job
      description: "`solution` is there once the job has succeeded. With `Prefer: wait`, the reply is held until it ends."
      parameters:
        - $ref: "#/components/parameters/Prefer"
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
              examples:
                running: {$ref: "#/components/examples/RunningJob"}
                succeeded: {$ref: "#/components/examples/SucceededJob"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: deleteJob
      tags: [jobs]
      summary: Stop a job and remove its data
      description: Its idempotency key goes with it.
      responses:
        "204": {description: The job is gone.}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/solution:
    parameters:
      - $ref: "#/components/parameters/JobID"
    get:
      operationId: getSolution
      tags: [jobs]
      summary: Get the best plan so far
      description: It is there while the job runs, and stays if the job fails later.
      parameters:
        - name: format
          in: query
          description: The form of the plan, as on the command line.
          schema: {type: string, enum: [json, table, csv, xlsx, geojson, svg], default: json}
        - {name: If-None-Match, in: header, description: The `ETag` of a plan that you have., schema: {type: string}}
      responses:
        "200":
          description: The plan.
          headers:
            ETag: {description: Changes with the plan., schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solution"}
            application/geo+json:
              schema: {type: object}
            text/plain:
              schema: {type: string}
            text/csv:
              schema: {type: string}
            image/svg+xml:
              schema: {type: string}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema: {type: string, format: binary}
        "304": {description: The plan is the one that you have.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "409": {$ref: "#/components/responses/Conflict"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/problem:
    parameters:
      - $ref: "#/components/parameters/JobID"
    get:
      operationId: getProblem
      tags: [jobs]
      summary: Get the problem as it was understood
      description: It can be submitted again, or evaluated with a changed plan.
      parameters:
        - name: resolved
          in: query
          description: Put in the matrices that providers gave for this job, so that an evaluation sees the same times.
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: The problem.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Problem"}
              examples:
                standard: {$ref: "#/components/examples/StandardProblem"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobID"
    get:
      operationId: streamEvents
      tags: [jobs]
      summary: Follow a job as server-sent events
      description: |
        The stream gives the job's present state and then its changes, so nothing is missed by connecting again.

        | Event | Data |
        |---|---|
        | `status` | the `Job`, when it is queued or running |
        | `progress` | a `Progress` |
        | `plan` | `{plan_version}`: there is a new plan at `/solution` |
        | `done` | the finished `Job`, without its solution; the stream ends |
        | `deleted` | `{id}`; the stream ends |

        If the stream ends in any other way, connect again.
      responses:
        "200":
          description: The events.
          content:
            text/event-stream:
              schema: {type: string}
              example: |
                event: progress
                data: {"seconds":0.5,"iterations":41200,"cost":1834.2,"unassigned":0}

                event: plan
                data: {"plan_version":1}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/stop:
    parameters:
      - $ref: "#/components/parameters/JobID"
    post:
      operationId: stopJob
      tags: [jobs]
      summary: End a job now
      description: |
        A job that has a plan succeeds with it, one that has none is cancelled, and a finished one stays as it is.
        The reply waits up to ten seconds for the worker, or as long as `Prefer: wait` says.
      parameters:
        - $ref: "#/components/parameters/Prefer"
      responses:
        "200": {$ref: "#/components/responses/JobEnded"}
        "202": {$ref: "#/components/responses/JobAccepted"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/reveal:
    parameters:
      - $ref: "#/components/parameters/JobID"
    post:
      operationId: revealJob
      tags: [jobs]
      summary: Plan the rest of the day, now that it is known who turned up
      description: Makes a new job from a succeeded one with a crowd or occasional drivers. What has left stays as it is.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Turnout"}
            examples:
              crowd: {value: {available_count: 3}}
              occasional_drivers: {value: {available: [od1]}}
      responses:
        "200": {$ref: "#/components/responses/JobEnded"}
        "202": {$ref: "#/components/responses/JobAccepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NoSuchJob"}
        "409": {$ref: "#/components/responses/Conflict"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/TooMany"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/validate:
    post:
      operationId: validateProblem
      tags: [checks]
      summary: Say whether a problem would be accepted
      description: Lists every error and warning, and makes no job.
      requestBody: {$ref: "#/components/requestBodies/ProblemUpload"}
      responses:
        "200":
          description: The verdict on any problem that can be read.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Validation"}
              example:
                valid: false
                errors: [{code: unknown_id, pointer: /orders/0/location, message: there is no location "prot"}]
                warnings: []
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/evaluate:
    post:
      operationId: evaluateSolution
      tags: [checks]
      summary: Judge and price a plan
      description: A route that gives only the order of its stops gets its best timetable first.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/EvaluationRequest"}
            example:
              problem:
                locations: [{id: depot, x: 0, "y": 0}, {id: shop, x: 300, "y": 400}]
                vehicles: [{id: van, start: depot, end: depot}]
                orders: [{id: flour, location: shop}]
              solution:
                routes: [{vehicle: van, stops: [{type: start}, {type: order, id: flour}, {type: end}]}]
      responses:
        "200":
          description: The verdict, and the plan with its true costs.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Evaluation"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/geocode:
    post:
      operationId: geocode
      tags: [map]
      summary: Look addresses up
      description: The caller's corrections come before the map or the geocoding server.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GeocodeRequest"}
            example: {addresses: ["Städtle 32, Vaduz"]}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/GeocodeForm"}
      responses:
        "200":
          description: A result for each address or row, in order.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GeocodeResults"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/corrections:
    post:
      operationId: addCorrections
      tags: [map]
      summary: Say where addresses truly are
      description: >-
        They are remembered for the caller's API key, up to 200,000, and hold for any spelling that differs only in
        case, accents and punctuation. A later one replaces an earlier.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Corrections"}
            example: {corrections: [{address: "Gate 2, Industriestrasse, Schaan", lat: 47.1794, lon: 9.5121}]}
      responses:
        "204": {description: All are stored.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}
    get:
      operationId: listCorrections
      tags: [map]
      summary: List the caller's corrections
      description: In the order of their addresses, 1,000 to a page.
      parameters:
        - {name: cursor, in: query, description: The `next_cursor` of the page before., schema: {type: string}}
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CorrectionList"}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: removeCorrection
      tags: [map]
      summary: Forget a correction
      description: The address is looked up again from then on.
      parameters:
        - {name: address, in: query, required: true, description: The address as one line., schema: {type: string}}
      responses:
        "204": {description: It is forgotten.}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/map:
    get:
      operationId: describeMap
      tags: [map]
      summary: Say whether the server has streets and addresses
      description: Both come from the operator's `--map` and `--provider`.
      responses:
        "200":
          description: What there is.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MapFacts"}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/map/streets:
    get:
      operationId: getStreets
      tags: [map]
      summary: Get the streets, water and names of an area
      description: >-
        The features come in the order of drawing, simplified and thinned for the scale. Each has a `kind`, and perhaps
        a `name`. Polygons are `water` or `land`; lines are `shore`, `stream`, `river`, `path`, `lane`, `street`,
        `main_road` or `motorway`; points are `city`, `village` or `quarter`. Where a name has room in type of 11 pixels,
        `label` gives its middle's longitude and latitude, and its slant in degrees clockwise. Show the `attribution`.
      parameters:
        - name: bbox
          in: query
          required: true
          description: "`WEST,SOUTH,EAST,NORTH` in degrees."
          schema: {type: string}
          example: 9.51,47.13,9.53,47.15
        - name: pixels
          in: query
          description: The length of the view's longer side.
          schema: {type: integer, minimum: 16, maximum: 4096, default: 1024}
      responses:
        "200":
          description: A collection in GeoJSON, which is empty where there is no map.
          content:
            application/geo+json:
              schema: {$ref: "#/components/schemas/Streets"}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}

  /vroom:
    post:
      operationId: solveAsVroom
      tags: [vroom]
      summary: Solve a request of VROOM's, and wait for the reply
      description: Behind the reply is an ordinary job. A profile without matrices uses the provider of its name.
      externalDocs: {url: "https://github.com/VROOM-Project/vroom/blob/master/docs/API.md", description: VROOM's request and reply}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/VroomRequest"}
            example:
              vehicles: [{id: 1, start_index: 0, end_index: 0}]
              jobs: [{id: 7, location_index: 1}]
              matrices: {car: {durations: [[0, 500], [500, 0]]}}
      responses:
        "200":
          description: The plan.
          headers:
            Location: {$ref: "#/components/headers/Location"}
            Lastleg-Warning:
              description: One for each of the first eight warnings, with its code, its place in the request and its text.
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/VroomReply"}
        "400": {$ref: "#/components/responses/VroomRefused"}
        default: {$ref: "#/components/responses/VroomRefused"}

  /vroom/health:
    get:
      operationId: getVroomHealth
      tags: [vroom]
      summary: Say whether this node is ready, as vroom-express does
      description: The reply has no body.
      security: []
      responses:
        "200": {description: It is.}
        "500": {description: It is not.}

  /healthz:
    get:
      operationId: getHealth
      tags: [operations]
      summary: Say that the process is alive
      description: It doesn't ask the database.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}

  /readyz:
    get:
      operationId: getReadiness
      tags: [operations]
      summary: Say whether this node can take requests
      description: It can't while its database is away or its disk is full, or while it shuts down.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "503": {$ref: "#/components/responses/Refused"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [operations]
      summary: Report this node's metrics to Prometheus
      description: They name no job and no key.
      security: []
      responses:
        "200":
          description: The metrics.
          content:
            text/plain:
              schema: {type: string}
              example: "lastleg_queue_depth 0\n"

  /openapi.yaml:
    get:
      operationId: getDescription
      tags: [operations]
      summary: Get this description
      description: Generate a client from it.
      security: []
      responses:
        "200":
          description: The description.
          content:
            application/yaml:
              schema: {type: string, format: binary}

  /docs:
    get:
      operationId: getDocs
      tags: [operations]
      summary: Show this description as a page
      description: It needs no internet.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}

  /:
    get:
      operationId: getPage
      tags: [operations]
      summary: Show the page for planning and viewing jobs
      description: The page uses only the routes described here.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An API key. A server that has never had one asks for none.}
    apiKey: {type: apiKey, in: header, name: X-API-Key, description: "The same key, in a header of its own."}
    basic: {type: http, scheme: basic, description: "The same key as the password, for clients in which only a URL can be set."}

  parameters:
    JobID:
      name: id
      in: path
      required: true
      description: The job's id.
      schema: {type: string}
    Prefer:
      name: Prefer
      in: header
      description: "`wait=N` holds the reply until the job ends or N seconds pass."
      schema: {type: string}
      example: wait=30
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: Makes the request safe to send again. The same problem gets the first job back, and another gets 422.
      schema: {type: string, minLength: 1, maxLength: 255}

  headers:
    Location: {description: The path of a job that was submitted., schema: {type: string}}
    Replayed: {description: There if an earlier request with this idempotency key made the job., schema: {type: boolean}}
    RetryAfter: {description: "Seconds after which to try again, if that may help.", schema: {type: integer}}

  requestBodies:
    ProblemUpload:
      required: true
      description: Any content type but `multipart/form-data` is read as JSON.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Problem"}
          examples:
            standard: {$ref: "#/components/examples/StandardProblem"}
            crowd: {$ref: "#/components/examples/CrowdProblem"}
            occasional_drivers: {$ref: "#/components/examples/OccasionalProblem"}
            same_stop_assistants: {$ref: "#/components/examples/SameStopProblem"}
            rendezvous_assistants: {$ref: "#/components/examples/RendezvousProblem"}
            autonomous: {$ref: "#/components/examples/AutonomousProblem"}
        multipart/form-data:
          schema: {$ref: "#/components/schemas/ProblemForm"}

  responses:
    JobEnded:
      description: The job has ended. Its `status` says how.
      headers:
        Location: {$ref: "#/components/headers/Location"}
        Idempotent-Replayed: {$ref: "#/components/headers/Replayed"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
          examples:
            succeeded: {$ref: "#/components/examples/SucceededJob"}
    JobAccepted:
      description: The request is stored. Poll the job.
      headers:
        Location: {$ref: "#/components/headers/Location"}
        Idempotent-Replayed: {$ref: "#/components/headers/Replayed"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
          examples:
            running: {$ref: "#/components/examples/RunningJob"}
    VroomRefused:
      description: There is no plan.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/VroomFailure"}
          example: {code: 2, error: "/vehicles: this field is required"}
    Healthy:
      description: All is well.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Health"}
          example: {status: ok}
    Page:
      description: A page for a browser.
      content:
        text/html:
          schema: {type: string}
    BadRequest:
      description: "The body can't be read, or a query parameter or header is wrong."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Bad Request
            status: 400
            detail: the document is empty
            errors: [{code: unreadable, pointer: "", message: the document is empty}]
    NoSuchJob:
      description: "There is no such job, or it is another key's."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Not Found
            status: 404
            detail: there is no job with this id
            errors: [{code: not_found, pointer: "", message: there is no job with this id}]
    Conflict:
      description: The job has no plan to give or to go on with.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Conflict
            status: 409
            detail: the job is queued and has no plan yet
            errors: [{code: no_plan_yet, pointer: "", message: the job is queued and has no plan yet}]
    TooLarge:
      description: The request is past one of the server's limits of size.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Request Entity Too Large
            status: 413
            detail: the body is over the limit of 1073741824 bytes
            errors: [{code: too_large, pointer: "", message: the body is over the limit of 1073741824 bytes}]
    Invalid:
      description: "The request was read and is invalid, or asks for what its variant or method can't honour. Every fault is listed."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Unprocessable Entity
            status: 422
            detail: "/orders/0/location: there is no location \"prot\""
            errors: [{code: unknown_id, pointer: "/orders/0/location", message: "there is no location \"prot\""}]
    TooMany:
      description: "The key is over its share of the queue (`queue_full`) or of the node (`over_share`), or over its rate (`rate_limited`)."
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Too Many Requests
            status: 429
            detail: this key may make 200 requests a second
            errors: [{code: rate_limited, pointer: "", message: this key may make 200 requests a second}]
    Refused:
      description: "Any other error: 401 without a valid key, 403 for another website, 408 for a stalled body, 422 for work past the server's caps on time and memory, 429 over the key's rate or share, 502 when a provider fails, and 503 when the node is busy, stopping, out of disk or without its database."
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            type: about:blank
            title: Service Unavailable
            status: 503
            detail: the server can't use its database just now
            errors: [{code: database_unavailable, pointer: "", message: the server can't use its database just now}]

  examples:
    StandardProblem:
      summary: Vans with shifts and loads
      value:
        name: a morning in Monaco
        locations:
          - {id: hub, lat: 43.729, lon: 7.416}
          - {id: port, lat: 43.7347, lon: 7.4215}
          - {id: casino, lat: 43.7392, lon: 7.4277}
        vehicles:
          - id: van
            count: 2
            start: hub
            end: hub
            shift: {start: "08:00", end: "12:00"}
            capacity: {kg: 100}
            costs: {fixed: 40, per_km: 0.4, per_hour: 25}
        orders:
          - {id: flour, location: port, delivery: {kg: 60}, service: 300, windows: [{start: "09:00", end: "09:30"}]}
          - {id: wine, location: casino, delivery: {kg: 30}, pickup: {kg: 10}, service: 240}
        options: {time_limit: 5}
    CrowdProblem:
      summary: Crowd drivers in uncertain supply
      value:
        locations: [{id: depot, x: 0, "y": 0}, {id: a, x: 300, "y": 400}, {id: b, x: 400, "y": 300}]
        vehicles: [{id: van, count: 2, start: depot, end: depot, costs: {fixed: 100, per_km: 2}}]
        orders: [{id: flour, location: a}, {id: wine, location: b}]
        crowd:
          vehicle: {id: car, start: depot, end: depot, costs: {fixed: 50, per_km: 1}}
          backup_vehicle: van
          backup_factor: 2
          supply: {pool: 100, probability: 0.05}
    OccasionalProblem:
      summary: Drivers who may appear during the day
      value:
        locations: [{id: depot, x: 0, "y": 0}, {id: a, x: 300, "y": 400}, {id: b, x: 400, "y": 300}]
        vehicles: [{id: van, start: depot, end: depot}]
        orders: [{id: flour, location: a}, {id: wine, location: b}]
        occasional_drivers:
          reveal_time: 600
          pay_factor: 1.3
          drivers: [{vehicle: {id: od1, start: depot, end: b}, probability: 0.5}]
    SameStopProblem:
      summary: Robots that return to the waiting van
      value:
        locations: [{id: depot, x: 0, "y": 0}, {id: a, x: 300, "y": 400}, {id: b, x: 400, "y": 300}]
        vehicles: [{id: van, start: depot, end: depot, assistants: {mode: same_stop, count: 2, radius: 200}}]
        orders: [{id: flour, location: a}, {id: wine, location: b}]
    RendezvousProblem:
      summary: A drone that meets the van further on
      value:
        locations: [{id: depot, x: 0, "y": 0}, {id: a, x: 300, "y": 400}, {id: b, x: 400, "y": 300}]
        profiles: [{id: road}, {id: air, speed_kmh: 7.2}]
        vehicles: [{id: van, start: depot, end: depot, assistants: {mode: rendezvous, profile: air, max_stops: 1}}]
        orders: [{id: flour, location: a}, {id: wine, location: b}]
    AutonomousProblem:
      summary: Vans that need a remote operator on some roads
      value:
        locations: [{id: depot}, {id: a}, {id: b}]
        profiles: [{id: road, speed_kmh: 30}]
        road_network:
          remote_operators: 1
          edges:
            - {from: depot, to: a, length: 500, two_way: true, av_enabled: true}
            - {from: a, to: b, length: 150, two_way: true}
        vehicles: [{id: van, start: depot, end: depot, autonomous: {enabled_cost_factor: 0.5}}]
        orders: [{id: flour, location: a}, {id: wine, location: b}]
    RunningJob:
      summary: A job that is being solved
      value:
        id: 019b4a1e-7c52-7d0a-9a41-3f6f1c2b8e55
        name: Monday
        status: running
        variant: standard
        method: search
        orders: 1
        created_at: "2026-03-02T06:30:00.125Z"
        started_at: "2026-03-02T06:30:00.131Z"
        attempts: 1
        plan_version: 1
        progress: {seconds: 0.1, iterations: 2000, cost: 1000, unassigned: 0}
    SucceededJob:
      summary: A job with its solution
      value:
        id: 019b4a1e-7c52-7d0a-9a41-3f6f1c2b8e55
        name: Monday
        status: succeeded
        variant: standard
        method: search
        orders: 1
        created_at: "2026-03-02T06:30:00.125Z"
        started_at: "2026-03-02T06:30:00.131Z"
        finished_at: "2026-03-02T06:30:00.254Z"
        attempts: 1
        plan_version: 1
        progress: {seconds: 0.1, iterations: 2000, cost: 1000, unassigned: 0}
        solution:
          status: feasible
          variant: standard
          cost: 1000
          cost_breakdown: {fixed: 0, distance: 0, duration: 0, driving: 1000, waiting: 0, lateness: 0, penalty: 0}
          distance: 1000
          duration: 1000
          routes:
            - vehicle: van
              unit: 0
              cost: 1000
              distance: 1000
              duration: 1000
              stops:
                - {type: start, location: depot, arrival: 0, start: 0, departure: 0}
                - {type: order, id: flour, location: shop, arrival: 500, start: 500, departure: 500}
                - {type: end, location: depot, arrival: 1000, start: 1000, departure: 1000}
          unassigned: []
          warnings: []

  schemas:
    Job:
      description: One solve.
      type: object
      required: [id, name, status, variant, method, orders, created_at, attempts, plan_version]
      properties:
        id: {type: string}
        name: {type: string, description: The problem's.}
        metadata: {$ref: "#/components/schemas/Metadata"}
        status: {$ref: "#/components/schemas/JobStatus"}
        variant: {$ref: "#/components/schemas/Variant"}
        method: {$ref: "#/components/schemas/Method"}
        orders: {type: integer, description: Orders and shipments in the problem.}
        revealed_from: {type: string, description: The job whose day this one goes on with.}
        created_at: {type: string, format: date-time}
        started_at: {type: string, format: date-time, description: When a worker first took it up.}
        finished_at: {type: string, format: date-time}
        attempts: {type: integer, description: How many times a worker has taken it up.}
        plan_version: {type: integer, description: How many plans have been stored. Above 0 there is one at `/solution`.}
        cost: {type: number, format: double, description: That of the stored plan. Left out while there is none.}
        unassigned:
          type: number
          format: double
          description: "The required orders and shipments that the stored plan leaves out, as a mean where there is chance."
        progress: {$ref: "#/components/schemas/Progress"}
        error: {$ref: "#/components/schemas/JobError"}
        solution: {$ref: "#/components/schemas/Solution"}
    JobStatus:
      description: The last three are final. A running job is queued again if it loses its worker.
      type: string
      enum: [queued, running, succeeded, failed, cancelled]
    JobError:
      description: "Why a job failed. Its best plan so far, if it had one, is still at `/solution`."
      type: object
      required: [code, message]
      properties:
        code:
          type: string
          description: "`invalid_problem`, `travel_failed`, `timeout`, `out_of_memory`, `solver_crashed`, `solver_error`, `failed_check` or `node_lost`."
        message: {type: string}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
    JobList:
      description: A page of jobs.
      type: object
      required: [jobs, next_cursor]
      properties:
        jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        next_cursor: {type: string, nullable: true, description: Null on the last page.}
    Error:
      description: An RFC 9457 document that lists every fault of a request.
      type: object
      required: [type, title, status, detail, errors]
      properties:
        type: {type: string, description: "Always `about:blank`. Tell errors apart by `status` and the faults' codes."}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: The first fault in one line.}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Fault"}
          description: What may explain the errors, such as how a spreadsheet's columns were understood.
        addresses: {$ref: "#/components/schemas/DoubtfulAddresses"}
    Fault:
      description: "An error, a warning or a broken rule."
      type: object
      required: [code, pointer, message]
      properties:
        code: {type: string, description: For programs.}
        pointer: {type: string, description: "A JSON Pointer to the place, or empty for the whole."}
        message: {type: string, description: For people.}
    Validation:
      description: The verdict on a problem.
      type: object
      required: [valid, errors, warnings]
      properties:
        valid: {type: boolean}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        addresses: {$ref: "#/components/schemas/DoubtfulAddresses"}
    DoubtfulAddresses:
      description: "There if the errors are `doubtful_address` or `unknown_address`, with an entry for each."
      type: array
      items: {$ref: "#/components/schemas/GeocodeResult"}
    GeocodeRequest:
      description: Addresses to look up.
      type: object
      additionalProperties: false
      required: [addresses]
      properties:
        addresses: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Address"}}
        geocoder: {type: string, description: "The provider to ask, where there are several."}
    GeocodeForm:
      description: A sheet of addresses to look up.
      type: object
      additionalProperties: false
      required: [orders]
      properties:
        orders: {type: string, format: binary, description: "CSV, TSV or XLSX, with a column `address` or its parts."}
        encoding: {type: string, description: "That of text which isn't Unicode, such as `windows-1250`."}
        geocoder: {type: string, description: "The provider to ask, where there are several."}
    GeocodeResults:
      description: The answers to a lookup.
      type: object
      required: [results]
      properties:
        results: {type: array, items: {$ref: "#/components/schemas/GeocodeResult"}}
    GeocodeResult:
      description: Where an address is. The position is the first candidate's, and null if there is none.
      type: object
      required: [address, lat, lon, precision, doubtful, candidates]
      properties:
        address: {type: string, description: "As it was asked for, in one line."}
        lat: {type: number, format: double, nullable: true}
        lon: {type: number, format: double, nullable: true}
        precision: {$ref: "#/components/schemas/Precision"}
        doubtful: {type: boolean, description: A person should choose among the candidates.}
        reason: {type: string, description: Why it is doubtful.}
        corrected: {type: boolean, description: It comes from one of the caller's corrections.}
        candidates: {type: array, maxItems: 5, items: {$ref: "#/components/schemas/Candidate"}}
    Candidate:
      description: A place that an address may mean.
      type: object
      required: [address, lat, lon, precision]
      properties:
        address: {type: string, description: As the map has it.}
        lat: {type: number, format: double}
        lon: {type: number, format: double}
        precision: {$ref: "#/components/schemas/Precision"}
    Precision:
      description: How exact a position is.
      type: string
      enum: [house, street, town, none]
      x-enum-varnames: [PrecisionHouse, PrecisionStreet, PrecisionTown, PrecisionNone]
    Corrections:
      description: Corrections to remember.
      type: object
      additionalProperties: false
      required: [corrections]
      properties:
        corrections: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Correction"}}
    CorrectionList:
      description: A page of corrections.
      type: object
      required: [corrections, next_cursor]
      properties:
        corrections: {type: array, items: {$ref: "#/components/schemas/Correction"}}
        next_cursor: {type: string, nullable: true, description: Null on the last page.}
    Correction:
      description: Where an address truly is.
      type: object
      additionalProperties: false
      required: [address, lat, lon]
      properties:
        address: {$ref: "#/components/schemas/Address"}
        lat: {type: number, format: double, minimum: -90, maximum: 90}
        lon: {type: number, format: double, minimum: -180, maximum: 180}
    MapFacts:
      description: What the server can say of places.
      type: object
      required: [streets, addresses]
      properties:
        streets: {type: boolean, description: It has a map to draw.}
        addresses: {type: boolean, description: It can look addresses up.}
        bounds:
          type: array
          minItems: 4
          maxItems: 4
          items: {type: number, format: double}
          description: "The west, south, east and north of its maps."
        credit: {type: string, description: What must be shown with the streets.}
    Streets:
      description: The features of an area, as GeoJSON.
      type: object
      required: [type, features, attribution]
      properties:
        type: {type: string, enum: [FeatureCollection]}
        features: {type: array, items: {$ref: "#/components/schemas/MapFeature"}}
        attribution: {type: string}
    MapFeature:
      description: A street, a body of water or a named place.
      type: object
      required: [type, properties, geometry]
      properties:
        type: {type: string, enum: [Feature]}
        properties:
          type: object
          required: [kind]
          properties:
            kind: {type: string}
            name: {type: string}
            label: {type: array, minItems: 3, maxItems: 3, items: {type: number, format: double}}
        geometry:
          oneOf:
            - type: object
              required: [type, coordinates]
              properties:
                type: {type: string, enum: [Point]}
                coordinates: {$ref: "#/components/schemas/MapPosition"}
            - type: object
              required: [type, coordinates]
              properties:
                type: {type: string, enum: [LineString]}
                coordinates: {type: array, items: {$ref: "#/components/schemas/MapPosition"}}
            - type: object
              required: [type, coordinates]
              properties:
                type: {type: string, enum: [Polygon]}
                coordinates: {type: array, items: {type: array, items: {$ref: "#/components/schemas/MapPosition"}}}
    MapPosition:
      description: A longitude and a latitude.
      type: array
      minItems: 2
      maxItems: 2
      items: {type: number, format: double}
    WebhookMessage:
      description: What the operator's endpoints are sent when a job ends, signed as Standard Webhooks.
      type: object
      required: [type, timestamp, data]
      properties:
        type: {type: string, enum: [job.succeeded, job.failed, job.cancelled]}
        timestamp: {type: string, format: date-time, description: When the job ended.}
        data:
          type: object
          required: [id, status]
          properties:
            id: {type: string}
            status: {$ref: "#/components/schemas/JobStatus"}
            key: {type: string, description: The name of the API key that owns the job.}
    Health:
      description: The answer to a probe.
      type: object
      required: [status]
      properties:
        status: {type: string}
    ProblemForm:
      description: A file in any input format, with what the command line takes as flags. A blank field counts as left out.
      type: object
      additionalProperties: false
      required: [orders]
      properties:
        orders: {type: string, format: binary, description: "The orders as CSV, TSV or XLSX, or a whole problem in any format."}
        vehicles: {type: string, format: binary, description: "The vehicles, unless they are a second sheet or a simple fleet."}
        depot: {type: string, description: "For a simple fleet, as `LAT,LON`, `X,Y` or an address."}
        vans: {type: integer, minimum: 1, description: "For a simple fleet. Left out, there are enough."}
        capacity: {type: string, description: "For a simple fleet, as `120` or `kg=120,pallets=4`."}
        shift: {type: string, description: "For a simple fleet, as `08:00-16:00`."}
        provider: {type: string, description: "The routing server for a spreadsheet's road times."}
        encoding: {type: string, description: "That of text files which aren't Unicode, such as `windows-1250`."}
        name: {type: string, description: "The job's name. The default is the file's."}
        metadata: {type: string, description: "The job's labels, as a JSON object of texts."}
        time_limit: {type: number, format: double, description: This and the fields below set the problem's `options`.}
        max_iterations: {type: integer, format: int64}
        seed: {type: integer, format: int64}
        threads: {type: integer, minimum: 1}
        method: {$ref: "#/components/schemas/Method"}
        compare: {type: boolean}
        geometry: {type: boolean}
        geocoder: {type: string}
        accept_doubtful: {type: boolean}
    Turnout:
      description: Who turned up. Give one of the two.
      type: object
      additionalProperties: false
      properties:
        available_count: {type: integer, minimum: 0, description: How many crowd drivers.}
        available: {type: array, items: {type: string}, description: The occasional drivers' vehicle ids. Empty means nobody.}
    EvaluationRequest:
      description: "A plan to judge, with its problem."
      type: object
      additionalProperties: false
      required: [problem, solution]
      properties:
        problem: {$ref: "#/components/schemas/Problem"}
        solution: {anyOf: [{$ref: "#/components/schemas/Solution"}, {$ref: "#/components/schemas/Draft"}]}
    Draft:
      description: "A plan that gives only who visits what, in which order. Any other field of a solution may be there too."
      type: object
      required: [routes]
      properties:
        routes: {type: array, items: {$ref: "#/components/schemas/DraftRoute"}}
    DraftRoute:
      description: The order of one route's stops.
      type: object
      required: [vehicle, stops]
      properties:
        vehicle: {type: string}
        unit: {type: integer}
        stops: {type: array, items: {$ref: "#/components/schemas/DraftStop"}}
    DraftStop:
      description: A stop without its times.
      type: object
      required: [type]
      properties:
        type: {$ref: "#/components/schemas/StopType"}
        id: {type: string}
        location: {type: string}
    Evaluation:
      description: The verdict on a plan. The violations' pointers lead into the plan that was sent.
      type: object
      required: [valid, violations, solution]
      properties:
        valid: {type: boolean}
        violations: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        solution: {$ref: "#/components/schemas/Solution"}
    Problem:
      description: One day's fleet and work. Its variant follows from what it holds.
      type: object
      additionalProperties: false
      required: [locations]
      properties:
        name: {type: string}
        metadata: {$ref: "#/components/schemas/Metadata"}
        locations:
          type: array
          items: {$ref: "#/components/schemas/Location"}
          description: Their order is the matrices' order.
        profiles:
          type: array
          items: {$ref: "#/components/schemas/Profile"}
          description: "Left out, there is one default profile."
        vehicles: {type: array, items: {$ref: "#/components/schemas/Vehicle"}, description: The company's fleet.}
        orders: {type: array, items: {$ref: "#/components/schemas/Order"}}
        shipments: {type: array, items: {$ref: "#/components/schemas/Shipment"}}
        initial_routes:
          type: array
          items: {$ref: "#/components/schemas/InitialRoute"}
          description: "A warm start, one entry a unit."
        options: {$ref: "#/components/schemas/Options"}
        crowd: {$ref: "#/components/schemas/Crowd"}
        occasional_drivers: {$ref: "#/components/schemas/OccasionalDrivers"}
        road_network: {$ref: "#/components/schemas/RoadNetwork"}
        parking:
          type: array
          items: {type: string}
          description: Locations where a van may stop only to launch or recover assistants.
    Metadata:
      description: Your own labels, by which jobs are searched. At most 64, in 16 KiB. A name can't hold `=`.
      type: object
      additionalProperties: {type: string}
    Location:
      description: "A place, by `lat` and `lon`, by an `address`, by `x` and `y` or, with matrices or a road network, by its id alone."
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string}
        name: {type: string}
        lat: {type: number, format: double, minimum: -90, maximum: 90}
        lon: {type: number, format: double, minimum: -180, maximum: 180}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        address: {$ref: "#/components/schemas/Address"}
    Address:
      description: A postal address, as one line or in parts. It is looked up unless its location has coordinates.
      oneOf:
        - {type: string, maxLength: 500}
        - {$ref: "#/components/schemas/AddressParts"}
    AddressParts:
      description: An address in parts.
      type: object
      additionalProperties: false
      properties:
        street: {type: string}
        house_number: {type: string}
        postcode: {type: string}
        town: {type: string}
        country: {type: string}
    Profile:
      description: How one kind of vehicle travels. Without matrices or a provider it goes by straight lines.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string}
        distances: {$ref: "#/components/schemas/Matrix"}
        durations: {$ref: "#/components/schemas/Matrix"}
        costs: {$ref: "#/components/schemas/Matrix"}
        provider: {type: string, description: The name of a routing server that the operator configured.}
        height_m: {type: number, format: double, description: The provider avoids roads with a lower limit.}
        width_m: {type: number, format: double, description: Likewise.}
        length_m: {type: number, format: double, description: Likewise.}
        weight_t: {type: number, format: double, description: "Likewise, in tonnes with the load."}
        snap_radius:
          type: number
          format: double
          description: "How many metres a location may lie from a road, in place of the provider's own bound."
        detour_factor:
          type: number
          format: double
          description: "Multiplies straight lines. The default is 1.3 for lat and lon, and 1 for x and y."
        rounding: {type: string, enum: [none, nearest, down_0.1], description: Applies to straight lines.}
        speed_kmh:
          type: number
          format: double
          description: "Gives durations from distances. The default is 30 for lat and lon, and otherwise 3.6."
    Matrix:
      description: "Square, in the order of the locations. A null cell means no way there, and the diagonal counts as 0."
      type: array
      items: {type: array, items: {type: number, format: double, nullable: true}}
    Time:
      description: "Seconds, a clock time such as \"09:30\" or \"26:15:00\", or an RFC 3339 timestamp. Clock times and timestamps don't mix."
      oneOf: [{type: number, format: double}, {type: string}]
      x-go-type: any
      x-go-type-skip-optional-pointer: true
    Window:
      description: A span of time. Both ends are inclusive and optional. For a visit it bounds when service starts.
      type: object
      additionalProperties: false
      properties:
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}
    Load:
      description: "Amounts by name, such as kg and crates."
      type: object
      additionalProperties: {type: number, format: double}
    Vehicle:
      description: One or more identical units.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string}
        name: {type: string, description: For people. Every output shows it.}
        unit_names:
          type: array
          items: {type: string}
          description: "In place of `name` for units 0, 1 and so on: their drivers or number plates, say."
        count: {type: integer, description: "How many units, numbered from 0. The default is 1."}
        type: {type: string, description: Selects a visit's `service_by_type` and `setup_by_type`.}
        profile: {type: string, description: The default is the first.}
        speed_factor: {type: number, format: double, description: Divides the profile's durations. The default is 1.}
        start: {type: string, description: "A location. Left out, the route begins at its first stop."}
        end: {type: string, description: "A location. Left out, the route ends at its last stop."}
        shift: {$ref: "#/components/schemas/Window"}
        capacity: {$ref: "#/components/schemas/Load"}
        skills: {type: array, items: {type: string}, description: Must include all of an order's.}
        costs: {$ref: "#/components/schemas/Costs"}
        capital: {type: number, format: double, description: What one unit costs to buy. It never affects the plan.}
        max_duration: {type: number, format: double, description: Of the whole route.}
        max_distance: {type: number, format: double}
        max_driving: {type: number, format: double, description: "Seconds driven, without service, waiting or breaks."}
        max_stops: {type: integer, description: "Counts orders, pickups and deliveries."}
        breaks: {type: array, items: {$ref: "#/components/schemas/Break"}}
        reload_locations:
          type: array
          items: {type: string}
          description: Where it may unload its pickups and load the next trip's deliveries.
        reload_service: {type: number, format: double, description: Seconds that a reload takes.}
        assistants: {$ref: "#/components/schemas/Assistants"}
        autonomous: {$ref: "#/components/schemas/Autonomous"}
    Costs:
      description: "Rates that add up. Any that is given replaces the whole default, under which cost equals seconds driven."
      type: object
      additionalProperties: false
      properties:
        fixed: {type: number, format: double, description: For each unit that is used.}
        per_km: {type: number, format: double}
        per_hour: {type: number, format: double, description: For the route's whole duration.}
        per_driving_hour: {type: number, format: double}
        per_waiting_hour: {type: number, format: double}
        per_service_hour: {type: number, format: double, description: For setup and service.}
    Break:
      description: "A rest between two stops. Unless `always`, it isn't owed if the route finishes before its window ends."
      type: object
      additionalProperties: false
      required: [id, duration]
      properties:
        id: {type: string}
        duration: {type: number, format: double}
        window: {$ref: "#/components/schemas/Window"}
        windows:
          type: array
          items: {$ref: "#/components/schemas/Window"}
          description: "Several in place of `window`, of which one must hold."
        always: {type: boolean}
        max_load: {$ref: "#/components/schemas/Load"}
    Order:
      description: "A job with one stop. Its `delivery` is aboard from the trip's beginning, and its `pickup` until the end."
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string, description: Unique across orders and shipments.}
        name: {type: string}
        notes:
          type: object
          additionalProperties: {type: string}
          description: Your own columns. They reach the outputs and never affect the plan.
        skills: {type: array, items: {type: string}}
        vehicles: {type: array, items: {type: string}, description: The only vehicles that may serve it.}
        penalty: {type: number, format: double, description: "Makes it optional, at this price for leaving it out."}
        priority:
          type: integer
          description: "The best plan leaves out the least total priority, and only then the fewest jobs."
        location:
          type: string
          description: Required unless there is an `address`.
          x-go-type-skip-optional-pointer: true
        address: {$ref: "#/components/schemas/Address"}
        service: {type: number, format: double, description: Seconds.}
        setup:
          type: number
          format: double
          description: "Seconds before service, unless the stop before was a visit at the same location."
        service_by_type:
          type: object
          additionalProperties: {type: number, format: double}
          description: Replaces `service` for vehicles of a type.
        setup_by_type: {type: object, additionalProperties: {type: number, format: double}, description: Likewise for `setup`.}
        windows:
          type: array
          items: {$ref: "#/components/schemas/Window"}
          description: One must hold. They may overlap and come in any order.
        late_cost_per_hour:
          type: number
          format: double
          description: "Lets service start after the last window's end, at this price."
        delivery: {$ref: "#/components/schemas/Load"}
        pickup: {$ref: "#/components/schemas/Load"}
        release: {$ref: "#/components/schemas/Time"}
        served_by: {type: string, enum: [any, vehicle, assistant], description: Who may serve it.}
        assistant_service: {type: number, format: double, description: Replaces `service` when an assistant serves it.}
    Shipment:
      description: A load that one vehicle picks up and then delivers.
      type: object
      additionalProperties: false
      required: [id, pickup, delivery]
      properties:
        id: {type: string, description: Unique across orders and shipments.}
        name: {type: string}
        notes:
          type: object
          additionalProperties: {type: string}
          description: Your own columns. They reach the outputs and never affect the plan.
        skills: {type: array, items: {type: string}}
        vehicles: {type: array, items: {type: string}, description: The only vehicles that may serve it.}
        penalty: {type: number, format: double, description: "Makes it optional, at this price for leaving it out."}
        priority:
          type: integer
          description: "The best plan leaves out the least total priority, and only then the fewest jobs."
        load: {$ref: "#/components/schemas/Load"}
        pickup: {$ref: "#/components/schemas/Visit"}
        delivery: {$ref: "#/components/schemas/Visit"}
    Visit:
      description: The work at one end of a shipment.
      type: object
      additionalProperties: false
      properties:
        location:
          type: string
          description: Required unless there is an `address`.
          x-go-type-skip-optional-pointer: true
        address: {$ref: "#/components/schemas/Address"}
        service: {type: number, format: double, description: Seconds.}
        setup:
          type: number
          format: double
          description: "Seconds before service, unless the stop before was a visit at the same location."
        service_by_type:
          type: object
          additionalProperties: {type: number, format: double}
          description: Replaces `service` for vehicles of a type.
        setup_by_type: {type: object, additionalProperties: {type: number, format: double}, description: Likewise for `setup`.}
        windows:
          type: array
          items: {$ref: "#/components/schemas/Window"}
          description: One must hold. They may overlap and come in any order.
        late_cost_per_hour:
          type: number
          format: double
          description: "Lets service start after the last window's end, at this price."
    InitialRoute:
      description: The warm start of one unit.
      type: object
      additionalProperties: false
      required: [vehicle]
      properties:
        vehicle: {type: string}
        stops: {type: array, items: {$ref: "#/components/schemas/StopRef"}}
        locked: {type: integer, description: "So many of the first stops stay first, in order, on this vehicle."}
    StopRef:
      description: "An order, or one end of a shipment."
      type: object
      additionalProperties: false
      required: [type, id]
      properties:
        type: {type: string, enum: [order, pickup, delivery]}
        id: {type: string}
    Options:
      description: What steers one solve.
      type: object
      additionalProperties: false
      properties:
        time_limit:
          type: number
          format: double
          description: "Seconds, without the wait in the queue, fetching travel times or compiling HiGHS. The default is 10."
        max_iterations:
          type: integer
          format: int64
          description: Makes the plan repeatable for a seed; `time_limit` is then only a cut-off.
        seed: {type: integer, format: int64, description: The default is 1.}
        threads: {type: integer, description: The default is 1.}
        method: {$ref: "#/components/schemas/Method"}
        geocoder: {type: string, description: "The provider that looks addresses up, where there are several."}
        accept_doubtful:
          type: boolean
          description: "Takes the best candidate for a doubtful address, with a warning in place of a fault."
        compare: {type: boolean, description: "Adds the variant's baselines, which share one more `time_limit`."}
        geometry: {type: boolean, description: Asks the profiles' providers for the shape of every leg.}
    Method:
      description: "An algorithm. Every variant has `search`, the default, and some have others."
      type: string
      enum: [search, exact, alns, genetic, two_phase]
    Crowd:
      description: Drivers whose number is unknown when the routes are planned. Their `vehicle` has no count.
      type: object
      additionalProperties: false
      required: [vehicle, backup_vehicle, supply]
      properties:
        vehicle: {$ref: "#/components/schemas/Vehicle"}
        backup_vehicle: {type: string, description: The van that drives a crowd route that nobody takes.}
        backup_factor: {type: number, format: double, description: Multiplies that van's cost. The default is 1.}
        supply: {$ref: "#/components/schemas/Supply"}
        planned:
          type: array
          items: {$ref: "#/components/schemas/Route"}
          description: The routes planned before the supply was known. A reveal sets it.
    Supply:
      description: "How many drivers turn up. Give `pool` and `probability`, or `distribution`, or `history`."
      type: object
      additionalProperties: false
      properties:
        pool: {type: integer}
        probability: {type: number, format: double, minimum: 0, maximum: 1, description: That each of the pool comes.}
        distribution:
          type: array
          items: {type: number, format: double}
          description: "The chances of 0 drivers, of 1, and so on."
        history: {type: array, items: {type: integer}, description: The drivers seen on past days.}
    OccasionalDrivers:
      description: People who may appear at `reveal_time` and deliver on their way home.
      type: object
      additionalProperties: false
      required: [reveal_time]
      properties:
        reveal_time: {$ref: "#/components/schemas/Time"}
        pay_factor: {type: number, format: double, description: Multiplies the cost of a driver's detour. The default is 1.}
        drivers: {type: array, items: {$ref: "#/components/schemas/Driver"}}
        scenarios:
          type: array
          items: {$ref: "#/components/schemas/Scenario"}
          description: "Who comes together. Left out, drivers come independently."
        goods:
          type: string
          enum: [interchangeable, parcels]
          description: "With the first, the default, a van that has left may serve any order."
        committed:
          type: array
          items: {$ref: "#/components/schemas/Route"}
          description: "Legs begun before `reveal_time`, which the plan must keep. A reveal sets it."
    Driver:
      description: One occasional driver.
      type: object
      additionalProperties: false
      required: [vehicle]
      properties:
        vehicle: {$ref: "#/components/schemas/Vehicle"}
        probability:
          type: number
          format: double
          minimum: 0
          maximum: 1
          description: Needed unless the problem lists scenarios.
    Scenario:
      description: One combination of drivers.
      type: object
      additionalProperties: false
      required: [probability]
      properties:
        probability: {type: number, format: double, minimum: 0, maximum: 1}
        available: {type: array, items: {type: string}, description: Their vehicles' ids.}
    Assistants:
      description: "The robots, drones or walkers that a vehicle carries. `capacity` is for one sortie; left without `costs`, they are free."
      type: object
      additionalProperties: false
      required: [mode]
      properties:
        mode:
          type: string
          enum: [same_stop, rendezvous]
          description: "Whether an assistant returns to the waiting van, or may meet it further on."
        count: {type: integer, description: The default is 1.}
        profile: {type: string, description: The default is the vehicle's.}
        capacity: {$ref: "#/components/schemas/Load"}
        extra_capacity: {$ref: "#/components/schemas/Load"}
        radius: {type: number, format: double, description: The farthest that an order may be from the launch.}
        range: {type: number, format: double, description: The longest distance of one sortie.}
        max_stops: {type: integer, description: Orders in one sortie.}
        max_sorties: {type: integer, description: For one assistant on one route.}
        max_wait: {type: number, format: double, description: The longest single wait of an assistant.}
        capital: {type: number, format: double, description: What one assistant costs to buy. It never affects the plan.}
        launch_time: {type: number, format: double}
        recovery_time: {type: number, format: double}
        depot_launch: {type: boolean, description: Lets sorties begin or end at the route's start and end.}
        costs: {$ref: "#/components/schemas/Costs"}
    RoadNetwork:
      description: "Roads between the locations. With one, every vehicle drives on it."
      type: object
      additionalProperties: false
      required: [edges]
      properties:
        edges: {type: array, items: {$ref: "#/components/schemas/Edge"}}
        remote_operators: {type: integer, description: Unlimited when left out.}
    Edge:
      description: A road between two locations.
      type: object
      additionalProperties: false
      required: [from, to, length]
      properties:
        from: {type: string}
        to: {type: string}
        length: {type: number, format: double}
        duration: {type: number, format: double, description: The default is the length at the profile's speed.}
        av_enabled: {type: boolean, description: An autonomous vehicle needs no remote operator on it.}
        two_way: {type: boolean}
        min_time_factor: {type: number, format: double, description: Replaces the vehicle's own on this edge.}
        max_time_factor: {type: number, format: double, description: Likewise.}
    Autonomous:
      description: Makes a vehicle drive itself on enabled roads and need a remote operator on the others.
      type: object
      additionalProperties: false
      properties:
        enabled_cost_factor: {type: number, format: double, description: Scales the cost of an enabled edge. The default is 1.}
        ordinary_cost_factor: {type: number, format: double, description: Scales the cost of any other. The default is 1.}
        min_time_factor:
          type: number
          format: double
          description: "The least time over an edge, as a multiple of the normal. The default is 1."
        max_time_factor: {type: number, format: double, description: The most. The default is 1.}
        wait_at_stops: {type: boolean, description: Lets it stand at a stop beyond the service time. The default is true.}
        operator_at_stops: {type: boolean, description: Keeps an operator through a stop between two ordinary edges.}
    Solution:
      description: A plan with its costs. Its times are numbers on the problem's clock.
      type: object
      required: [status, variant, cost, cost_breakdown, distance, duration, routes, unassigned, warnings]
      properties:
        status:
          type: string
          enum: [optimal, feasible, partial]
          description: "`optimal` is proved, and `partial` leaves a required job out."
        variant: {$ref: "#/components/schemas/Variant"}
        cost: {type: number, format: double, description: "Expected, where there is chance."}
        cost_breakdown: {$ref: "#/components/schemas/CostBreakdown"}
        lower_bound: {type: number, format: double, description: Only where it is proved for this very problem.}
        distance: {type: number, format: double}
        duration: {type: number, format: double}
        routes:
          type: array
          items: {$ref: "#/components/schemas/Route"}
          description: "With occasional drivers, only the legs that begin before `reveal_time`."
        unassigned: {type: array, items: {$ref: "#/components/schemas/Unassigned"}}
        crowd: {$ref: "#/components/schemas/CrowdOutlook"}
        scenarios:
          type: array
          items: {$ref: "#/components/schemas/ScenarioPlan"}
          description: "With occasional drivers, the whole day in each scenario."
        estimate: {$ref: "#/components/schemas/Estimate"}
        operator_spans:
          type: array
          items: {$ref: "#/components/schemas/OperatorSpan"}
          description: The roster of remote operators.
        baselines: {type: array, items: {$ref: "#/components/schemas/Baseline"}, description: There with `options.compare`.}
        warnings: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        stats: {$ref: "#/components/schemas/Stats"}
    Variant:
      description: A delivery mode.
      type: string
      enum: [standard, crowd, occasional_drivers, same_stop_assistants, rendezvous_assistants, autonomous]
    CostBreakdown:
      description: The parts that add up to a plan's cost.
      type: object
      required: [fixed, distance, duration, driving, waiting, lateness, penalty]
      properties:
        fixed: {type: number, format: double}
        distance: {type: number, format: double}
        duration: {type: number, format: double}
        driving: {type: number, format: double}
        waiting: {type: number, format: double}
        lateness: {type: number, format: double}
        penalty: {type: number, format: double}
        service: {type: number, format: double}
        legs: {type: number, format: double, description: From the profiles' cost matrices.}
        assistants: {type: number, format: double}
        drivers: {type: number, format: double, description: The expected pay of crowd or occasional drivers.}
        backup: {type: number, format: double, description: The expected cost of backup vans.}
    Route:
      description: The day of one unit of a vehicle.
      type: object
      required: [vehicle, unit, cost, distance, duration, stops]
      properties:
        vehicle: {type: string}
        unit: {type: integer}
        name: {type: string, description: "The unit's name, or else the vehicle's."}
        cost: {type: number, format: double}
        distance: {type: number, format: double}
        duration: {type: number, format: double, description: From the first stop's arrival to the last stop's departure.}
        crowd_rank: {type: integer, description: The s-th crowd driver to turn up takes rank s.}
        fallback_probability: {type: number, format: double, description: The chance that nobody takes this crowd route.}
        stops: {type: array, items: {$ref: "#/components/schemas/Stop"}}
        sorties: {type: array, items: {$ref: "#/components/schemas/Sortie"}}
    Stop:
      description: One entry of a timetable. Its `load` is what is aboard on leaving.
      type: object
      required: [type, arrival, start, departure]
      properties:
        type: {$ref: "#/components/schemas/StopType"}
        id: {type: string, description: "Names the order, shipment or break."}
        location: {type: string, description: A break has none.}
        arrival: {type: number, format: double}
        start: {type: number, format: double}
        departure: {type: number, format: double}
        arrival_time:
          type: string
          description: "`arrival` to the second, if the problem has clock times (`26:15:00`) or timestamps (with its first one's offset)."
        start_time: {type: string, description: Likewise for `start`.}
        departure_time: {type: string, description: Likewise for `departure`.}
        lateness: {type: number, format: double, description: Seconds by which `start` is past the last window's end. Left out when on time.}
        load: {$ref: "#/components/schemas/Load"}
        path:
          type: array
          items: {$ref: "#/components/schemas/PathStep"}
          description: The edges of the road network driven to get here.
        geometry:
          type: array
          items: {type: array, minItems: 2, maxItems: 2, items: {type: number, format: double}}
          description: "The shape of the leg that ends here, as longitude and latitude."
    StopType:
      description: What happens at a stop.
      type: string
      enum: [start, order, pickup, delivery, break, reload, park, end]
    PathStep:
      description: One edge driven.
      type: object
      required: [edge, to, arrival]
      properties:
        edge: {type: integer, description: Its index in the network.}
        to: {type: string}
        arrival: {type: number, format: double}
    Sortie:
      description: One outing of an assistant.
      type: object
      required: [assistant, launch_stop, recover_stop, departure, arrival, distance, stops]
      properties:
        assistant: {type: integer}
        launch_stop: {type: integer, description: An index into the route's stops.}
        recover_stop: {type: integer, description: Likewise.}
        departure: {type: number, format: double}
        arrival: {type: number, format: double}
        distance: {type: number, format: double}
        stops: {type: array, items: {$ref: "#/components/schemas/Stop"}}
    Unassigned:
      description: An order or shipment that the plan leaves out.
      type: object
      required: [id, reasons]
      properties:
        id: {type: string}
        reasons: {type: array, items: {$ref: "#/components/schemas/Reason"}}
    Reason:
      description: Why it is left out.
      type: object
      required: [code, message]
      properties:
        code:
          type: string
          description: "Such as `capacity`, `skills`, `time_window`, `unreachable`, `max_duration`, `max_distance`, `no_room`, `out_of_time` or `not_worth_it`."
        message: {type: string}
    CrowdOutlook:
      description: What the uncertain supply means for a plan.
      type: object
      required: [cost_distribution]
      properties:
        most_paying_routes: {type: integer, description: "The most crowd routes that can pay, where such a bound holds."}
        cost_distribution:
          type: array
          items: {$ref: "#/components/schemas/CostOutcome"}
          description: The last entry covers all greater numbers too.
    CostOutcome:
      description: The day's cost when so many drivers come.
      type: object
      required: [available_count, probability, cost]
      properties:
        available_count: {type: integer}
        probability: {type: number, format: double}
        cost: {type: number, format: double}
    ScenarioPlan:
      description: The whole day's plan when these drivers come.
      type: object
      required: [probability, available, cost, routes, unassigned]
      properties:
        probability: {type: number, format: double}
        available: {type: array, items: {type: string}}
        cost: {type: number, format: double}
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        unassigned: {type: array, items: {$ref: "#/components/schemas/Unassigned"}}
    Estimate:
      description: The plan's expected cost on a fresh sample of scenarios.
      type: object
      required: [cost, standard_error]
      properties:
        cost: {type: number, format: double}
        standard_error: {type: number, format: double}
    OperatorSpan:
      description: A time in which one operator drives one route.
      type: object
      required: [operator, route, start, end]
      properties:
        operator: {type: integer}
        route: {type: integer, description: An index into the routes.}
        start: {type: number, format: double}
        end: {type: number, format: double}
    Baseline:
      description: What the same day costs under a simpler policy.
      type: object
      required: [name, cost, planned_cost, unassigned]
      properties:
        name: {type: string}
        cost: {type: number, format: double}
        planned_cost: {type: number, format: double, description: What the policy expected to pay.}
        unassigned: {type: number, format: double, description: The required jobs that it leaves out. Compare on this first.}
    Stats:
      description: How a solve went.
      type: object
      required: [method, seed, threads, iterations, seconds]
      properties:
        method: {$ref: "#/components/schemas/Method"}
        seed: {type: integer, format: int64}
        threads: {type: integer}
        iterations: {type: integer, format: int64}
        seconds: {type: number, format: double}
        history: {type: array, items: {$ref: "#/components/schemas/Progress"}, description: The best plan's cost over time.}
        operators: {type: array, items: {$ref: "#/components/schemas/OperatorStats"}, description: Under an adaptive method.}
        counts: {type: object, additionalProperties: {type: number, format: double}, description: A method's own figures.}
    Progress:
      description: The best plan at one moment of a solve.
      type: object
      required: [seconds, iterations, cost, unassigned]
      properties:
        seconds: {type: number, format: double}
        iterations: {type: integer, format: int64}
        cost: {type: number, format: double}
        unassigned: {type: number, format: double, description: "The required jobs left out, as a mean where there is chance."}
    OperatorStats:
      description: The record of one removal or insertion operator.
      type: object
      required: [name, uses, improvements, gain]
      properties:
        name: {type: string}
        uses: {type: integer, format: int64}
        improvements: {type: integer, format: int64, description: The uses that lowered the current cost.}
        gain: {type: number, format: double, description: By how much in all.}
    VroomRequest:
      description: A request as VROOM documents it. Unknown fields are ignored, as they are there.
      type: object
      additionalProperties: true
      required: [vehicles]
      properties:
        vehicles: {type: array, items: {type: object}}
        jobs: {type: array, items: {type: object}}
        shipments: {type: array, items: {type: object}}
        matrices: {type: object, description: By profile.}
        options: {type: object, description: "`g` for geometry, `c` for plan mode, `l` for seconds and `t` for threads."}
    VroomReply:
      description: A plan as VROOM documents it.
      type: object
      required: [code, summary, unassigned, routes]
      properties:
        code: {type: integer, description: Always 0.}
        summary: {type: object}
        unassigned: {type: array, items: {type: object}}
        routes: {type: array, items: {type: object}}
    VroomFailure:
      description: An error as VROOM gives it.
      type: object
      required: [code, error]
      properties:
        code: {type: integer, description: "1 for the server, 2 for the input, 3 for a provider and 4 for a limit of size."}
        error: {type: string}
