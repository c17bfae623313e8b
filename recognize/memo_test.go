package recognize

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func TestMemoComputesEachKeyOnceAndForgetsFailure(t *testing.T) {
	var m memo[int, int]
	failure := errors.New("interrupted")
	_, err := m.get(1, func() (int, error) { return 0, failure })
	testkit.IsError(t, err, failure)

	var computed atomic.Int32
	var wg sync.WaitGroup
	for i := range 30 {
		wg.Go(func() {
			key := i % 3
			got, err := m.get(key, func() (int, error) {
				computed.Add(1)
				return 10 * key, nil
			})
			if err != nil || got != 10*key {
				t.Errorf("key %d: got %d, %v", key, got, err)
			}
		})
	}
	wg.Wait()
	if n := computed.Load(); n != 3 {
		t.Errorf("%d computations for 3 keys", n)
	}
}
