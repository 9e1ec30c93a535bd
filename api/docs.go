package api

import (
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"
	swaggerui "github.com/swaggo/files/v2"

	"github.com/lastleg/lastleg"
)

// The page is Swagger UI, from a Go module, so that it needs neither the internet nor npm. Its addresses are relative,
// so that it also works behind a proxy that adds a prefix.
const (
	docsPage = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Lastleg API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<noscript>This page needs JavaScript. The description is in <a href="openapi.yaml">openapi.yaml</a>.</noscript>
<div id="api"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script src="docs/start.js"></script>
</html>
`
	// Swagger UI would fill each field of a form with a sample, such as "string", and send that.
	docsScript = `const blankForms = () => ({
  wrapComponents: {
    RequestBody: (Original, { React }) => (props) => {
      const isForm = props.contentType === "multipart/form-data";
      const fn = isForm ? { ...props.fn, getSampleSchema: () => "" } : props.fn;
      return React.createElement(Original, { ...props, fn });
    },
  },
});
SwaggerUIBundle({ url: "openapi.yaml", dom_id: "#api", deepLinking: true, validatorUrl: null, plugins: [blankForms] });
`
	docsPolicy = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"
)

func serveSpec(w http.ResponseWriter, _ *http.Request) {
	send(w, http.StatusOK, "application/yaml", []byte(lastleg.OpenAPI))
}

func serveDocs(w http.ResponseWriter, r *http.Request) {
	if strings.HasSuffix(r.URL.Path, "/") { // from there the page's addresses would lead astray
		http.Redirect(w, r, "../docs", http.StatusMovedPermanently)
		return
	}
	w.Header().Set("Content-Security-Policy", docsPolicy)
	send(w, http.StatusOK, "text/html; charset=utf-8", []byte(docsPage))
}

func serveDocsFile(w http.ResponseWriter, r *http.Request) error {
	switch file := chi.URLParam(r, "file"); file {
	case "start.js":
		send(w, http.StatusOK, "text/javascript; charset=utf-8", []byte(docsScript))
	case "swagger-ui.css", "swagger-ui-bundle.js":
		w.Header().Set("Cache-Control", "max-age=3600")
		http.ServeFileFS(w, r, swaggerui.FS, file)
	default:
		return refuse(http.StatusNotFound, "not_found", "the docs have no such file")
	}
	return nil
}
