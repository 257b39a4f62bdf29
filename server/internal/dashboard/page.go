// Package dashboard serves the web page, and the facts about the server that the
// page needs. The folder dist is built from the folder web at the module's root.
package dashboard

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"path"
	"time"
)

//go:embed dist
var dist embed.FS

// policy lets the page load from and talk to its own server alone, and keeps its
// script from ever turning a string into markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// mediaTypes are fixed here because those of the system can be wrong.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".txt":  "text/plain; charset=utf-8",
	".svg":  "image/svg+xml",
}

// Mount adds the page at / and its files beside it. They hold nothing of a
// user's, and so need no token.
func Mount(mux *http.ServeMux) {
	files, _ := dist.ReadDir("dist") // the compiler has checked that it is there
	for _, file := range files {
		route := "GET /" + file.Name()
		if file.Name() == "index.html" {
			route = "GET /{$}"
		}
		mux.Handle(route, asset(file.Name()))
	}
}

func asset(name string) http.HandlerFunc {
	content, _ := dist.ReadFile("dist/" + name)
	tag := fmt.Sprintf(`"%.8x"`, sha256.Sum256(content))
	return func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Type", mediaTypes[path.Ext(name)])
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-cache")
		header.Set("ETag", tag)
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	}
}
