package portfolio

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyWorkThatOutlastsTheGraceIsLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for takes, want := range map[time.Duration]bool{time.Second / 2: true, time.Second + grace/2: true, time.Second + 2*grace: false} {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			if got := inTime(ctx, func() { time.Sleep(takes) }); got != want {
				t.Errorf("work of %v under a limit of 1s is in time: %v", takes, got)
			}
			cancel()
		}
		time.Sleep(time.Minute) // for the work that was left
	})
}
