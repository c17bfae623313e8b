package recognize

import "sync"

// memo computes the value for each key once, however many goroutines ask. It
// does not keep a failure, so a cancelled call spoils nothing. The zero value is
// ready.
type memo[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]*memoEntry[V]
}

type memoEntry[V any] struct {
	mu    sync.Mutex
	known bool
	value V
}

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	e := m.entry(key)
	e.mu.Lock()
	defer e.mu.Unlock()
	var err error
	if !e.known {
		e.value, err = compute()
		e.known = err == nil
	}
	return e.value, err
}

func (m *memo[K, V]) entry(key K) *memoEntry[V] {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries == nil {
		m.entries = make(map[K]*memoEntry[V])
	}
	if m.entries[key] == nil {
		m.entries[key] = new(memoEntry[V])
	}
	return m.entries[key]
}
