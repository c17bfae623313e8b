// Package serve is the page of semg serve, and the server behind it.
//
// The server holds all state. One goroutine reads the source, and records, decides and
// steers by its samples. A page only looks at that state, 30 times a second, and posts
// requests to change it, so no page can hold up the samples.
package serve

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/store"
)

//go:embed page
var page embed.FS

//go:embed loader/main.go
var loader []byte

const maxRequest = 1 << 16 // bytes

// Listen listens on a port of the loopback interface, or on a free one for port 0.
func Listen(port int) (net.Listener, error) {
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("%w: port %d; use from 1 to 65535, or 0 for a free one", emg.ErrConfig, port)
	}
	return net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
}

// Serve serves the page until the station's context is done, and then waits for the
// station to save what it has.
func (s *Station) Serve(listener net.Listener) error {
	server := &http.Server{
		Handler: guard(s.routes()), BaseContext: func(net.Listener) context.Context { return s.ctx },
		ReadTimeout: 10 * time.Second, IdleTimeout: time.Minute, MaxHeaderBytes: maxRequest,
	}
	context.AfterFunc(s.ctx, func() { _ = server.Close() }) // Serve tells of that
	err := server.Serve(listener)
	if s.Close(); errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (s *Station) routes() http.Handler {
	mux := http.NewServeMux()
	files, _ := fs.Sub(page, "page") // the name is valid
	mux.Handle("GET /", http.FileServerFS(files))
	mux.HandleFunc("GET /main.go", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(loader) })
	mux.HandleFunc("GET /"+modelFile, s.download)
	mux.HandleFunc("GET /api/events", s.events)
	mux.HandleFunc("GET /api/sources", listSources)
	mux.Handle("POST /api/connect", action(s.Connect))
	mux.Handle("POST /api/gestures", action(s.setGestures))
	mux.Handle("POST /api/record", action(s.record))
	mux.Handle("POST /api/delete", action(s.deleteTrial))
	mux.Handle("POST /api/train", action(s.train))
	mux.Handle("POST /api/act", action(s.act))
	mux.Handle("POST /api/target", action(s.startTargets))
	mux.Handle("POST /api/stop", action(s.stop))
	return mux
}

// guard keeps other sites out. One could otherwise post here from the user's browser, or
// point a name of its own at this address and then read the answers too.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		link := r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
		switch {
		case !isLoopback(r.Host):
			http.Error(w, "semg serve answers only to localhost and 127.0.0.1", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host, site != "" && site != "same-origin" && site != "none" && !link:
			http.Error(w, "semg serve answers only to its own page", http.StatusForbidden)
		default:
			w.Header().Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
			w.Header().Set("X-Content-Type-Options", "nosniff")
			w.Header().Set("Cache-Control", "no-store")
			next.ServeHTTP(w, r)
		}
	})
}

// isLoopback allows any port, so that the page can be reached through a tunnel.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}

// action serves a request in JSON, and answers an error in plain text.
func action[Request any](do func(Request) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Content-Type") != "application/json" { // which no form can send
			http.Error(w, "the request must be application/json", http.StatusUnsupportedMediaType)
			return
		}
		var request Request
		decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&request); errors.As(err, new(*http.MaxBytesError)) {
			http.Error(w, fmt.Sprintf("the request is over %d bytes", maxRequest), http.StatusRequestEntityTooLarge)
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else if err := do(request); err != nil {
			http.Error(w, input.Plain(err), http.StatusUnprocessableEntity)
		} else {
			w.WriteHeader(http.StatusNoContent)
		}
	})
}

func (s *Station) download(w http.ResponseWriter, _ *http.Request) {
	s.mutex.Lock()
	trained := s.trained
	s.mutex.Unlock()
	if trained == nil {
		http.Error(w, "no model is trained yet", http.StatusNotFound)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", "attachment; filename="+modelFile)
	_ = store.Save(w, trained.model) // it has been saved before, so only the page can fail
}
