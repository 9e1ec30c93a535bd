package api

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/go-chi/cors"
)

// refuseOtherSites keeps a page from another website, open in the user's browser, from submitting or reading jobs.
// Such a page either calls us as another origin, which browsers declare, or makes its own name lead to our address
// (DNS rebinding), which shows in the Host header. Programs other than browsers are unaffected by the first test.
func (s *server) refuseOtherSites(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Cache-Control", "private, no-cache")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	// A plan in SVG is a document, which must not run anything or be framed.
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	if crossOrigin(r) && !s.allowedOrigin(r) && !s.openToAnySite(r) {
		return refuse(http.StatusForbidden, "cross_origin", "pages of other websites may not use this API, unless listed in --allowed-origins")
	}
	// A page that rebinds its name has no key, so with keys any name will do.
	if host := hostName(r.Host); !s.keys.inUse() && !s.knownHost(host) {
		return refuse(http.StatusForbidden, "unknown_host",
			"this server has no API keys and doesn't go by the name %q: use its address, or list the name in --allowed-hosts", host)
	}
	return nil
}

func crossOrigin(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "same-origin", "none":
		return false
	case "": // an old browser, plain HTTP to another machine, or no browser at all
		origin := r.Header.Get("Origin")
		parsed, err := url.Parse(origin)
		return origin != "" && (err != nil || !strings.EqualFold(parsed.Host, r.Host))
	}
	// Following a link shows the reply to the user alone.
	return r.Method != http.MethodGet || r.Header.Get("Sec-Fetch-Dest") != "document"
}

func (s *server) allowedOrigin(r *http.Request) bool {
	return slices.Contains(s.AllowedOrigins, r.Header.Get("Origin"))
}

func (s *server) openToAnySite(r *http.Request) bool {
	path := strings.TrimSuffix(r.URL.Path, "/")
	return s.VROOMCORS && (path == "/vroom" || path == "/vroom/health")
}

// shareVROOM sends vroom-express's CORS headers, if the operator has asked for that.
func (s *server) shareVROOM(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.openToAnySite(r) {
			w.Header().Set("Access-Control-Allow-Origin", "*")
			w.Header().Set("Access-Control-Allow-Headers",
				"Origin, X-Requested-With, Content-Type, Accept, Authorization, X-API-Key")
			w.Header().Set("Access-Control-Expose-Headers", warningHeader)
			if r.Method == http.MethodOptions {
				return
			}
		}
		next.ServeHTTP(w, r)
	})
}

// shareWithAllowedOrigins speaks CORS to the websites that the operator listed.
func (s *server) shareWithAllowedOrigins(next http.Handler) http.Handler {
	if len(s.AllowedOrigins) == 0 {
		return next
	}
	return cors.Handler(cors.Options{
		AllowOriginFunc: func(r *http.Request, _ string) bool { return s.allowedOrigin(r) },
		AllowedMethods:  []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodDelete},
		AllowedHeaders:  []string{"*"},
		ExposedHeaders: []string{
			"Location", "Retry-After", "ETag", "Idempotent-Replayed", "Preference-Applied", "Content-Disposition",
			warningHeader,
		},
		MaxAge: 600,
	})(next)
}

func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

// knownHost reports whether no stranger can own the name, or the operator has listed it.
func (s *server) knownHost(host string) bool {
	if _, err := netip.ParseAddr(host); err == nil || host == "" || host == "localhost" || strings.HasSuffix(host, ".localhost") {
		return true
	}
	// These are the names of containers and of services in a cluster.
	private := !strings.Contains(host, ".") || strings.HasSuffix(host, ".internal") ||
		strings.HasSuffix(host, ".svc") || strings.HasSuffix(host, ".cluster.local")
	return private && !s.Loopback || slices.ContainsFunc(s.AllowedHosts, func(allowed string) bool {
		return allowed == "*" || hostName(allowed) == host
	})
}
