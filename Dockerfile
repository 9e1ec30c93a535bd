# Fetches the third-party files that the programs embed: HiGHS and the page's libraries.
FROM --platform=$BUILDPLATFORM node:22-bookworm-slim AS assets
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --no-audit --no-fund
COPY . .
RUN npm run assets

FROM --platform=$BUILDPLATFORM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY --from=assets /src .
ARG TARGETOS TARGETARCH VERSION=devel
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o out/bin/ ./cmd/server ./cmd/lastleg \
    && mkdir out/data out/doc && cp LICENSE out/doc/ \
    && CGO_ENABLED=0 go run ./scripts/notices -platform $TARGETOS/$TARGETARCH >out/doc/THIRD-PARTY-NOTICES.txt

FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /src/out/bin/ /usr/local/bin/
COPY --from=build /src/out/doc/ /usr/share/doc/lastleg/
COPY --from=build --chown=65532:65532 /src/out/data /data
USER 65532:65532
# On this address the server starts only with an API key, or with LASTLEG_ALLOW_UNAUTHENTICATED=true.
ENV LASTLEG_LISTEN=0.0.0.0:8080 LASTLEG_DATA=/data XDG_CACHE_HOME=/data/cache
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=6s --start-period=20s CMD ["/usr/local/bin/server", "healthcheck"]
ENTRYPOINT ["/usr/local/bin/server"]
