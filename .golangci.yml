version: "2"

linters:
  default: standard
  enable:
    - asasalint
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - lll
    - makezero
    - misspell
    - nilnesserr
    - nolintlint
    - nosprintfhostport
    - reassign
    - revive
    - rowserrcheck
    - unconvert
    - usestdlibvars
    - wastedassign

  settings:
    gocritic:
      disabled-checks: [ifElseChain]
    lll:
      line-length: 120
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB" }]
        - name: error-return
        - name: error-strings
        - name: exported
          arguments: [disableChecksOnMethods, disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming

    # Imports point one way: commands → api → jobs → store and solver → check → travel → model.
    # Tests may reach further, to use real parts.
    depguard:
      rules:
        model:
          files: ["**/model/*.go", "!$test"]
          list-mode: lax
          allow: [github.com/lastleg/lastleg/internal/document]
          deny:
            - { pkg: github.com/lastleg/lastleg, desc: model imports nothing of ours but its decoder }
        travel:
          files: ["**/internal/travel/**", "!$test"]
          list-mode: lax
          allow: [github.com/lastleg/lastleg/model, github.com/lastleg/lastleg/internal/travel]
          deny:
            - { pkg: github.com/lastleg/lastleg, desc: travel needs only the model }
        check:
          files: ["**/internal/check/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lastleg/lastleg/model
            - github.com/lastleg/lastleg/internal/travel
            - github.com/lastleg/lastleg/internal/check
          deny:
            - { pkg: github.com/lastleg/lastleg, desc: the checker shares no code with the solver }
        solver:
          files: ["**/solver/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lastleg/lastleg/model
            - github.com/lastleg/lastleg/internal/travel
            - github.com/lastleg/lastleg/internal/check
            - github.com/lastleg/lastleg/internal/npm
            - github.com/lastleg/lastleg/solver/internal
          deny:
            - { pkg: github.com/lastleg/lastleg, desc: the solver knows nothing of formats or of the service }
        variants:
          files: ["**/solver/internal/**", "!$test"]
          deny:
            - { pkg: github.com/lastleg/lastleg/solver/internal/crowd$, desc: only the package solver imports a variant }
            - { pkg: github.com/lastleg/lastleg/solver/internal/occasional$, desc: only the package solver imports a variant }
            - { pkg: github.com/lastleg/lastleg/solver/internal/samestop$, desc: only the package solver imports a variant }
            - { pkg: github.com/lastleg/lastleg/solver/internal/rendezvous$, desc: only the package solver imports a variant }
            - { pkg: github.com/lastleg/lastleg/solver/internal/autonomous$, desc: only the package solver imports a variant }
        formats:
          files: ["**/internal/formats/**", "**/internal/render/**", "**/internal/generate/**", "**/store/**", "**/internal/jobstore/**", "**/internal/database/**", "!$test"]
          deny:
            - { pkg: github.com/lastleg/lastleg/solver, desc: "reading, writing and storing don't solve" }
            - { pkg: github.com/lastleg/lastleg/internal/jobs$, desc: imports point away from the service }
            - { pkg: github.com/lastleg/lastleg/api, desc: imports point away from the service }
        jobs:
          files: ["**/internal/jobs/**", "!$test"]
          deny:
            - { pkg: github.com/lastleg/lastleg/api, desc: workers know nothing of HTTP routes }
        clients:
          files: ["**/client/**", "**/cmd/lastleg/**", "**/internal/study/**", "**/internal/bench/**", "!$test"]
          deny:
            - { pkg: github.com/lastleg/lastleg/api, desc: a client reaches the service over HTTP }
            - { pkg: github.com/lastleg/lastleg/store, desc: a client reaches the service over HTTP }
            - { pkg: github.com/lastleg/lastleg/internal/jobs, desc: a client reaches the service over HTTP }

  exclusions:
    generated: lax
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      # The limit on lines holds for the solver's source. Tests and the formats' tables read better unbroken.
      - { linters: [lll], path-except: ^solver/ }
      - { linters: [lll], path: _test\.go }

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
