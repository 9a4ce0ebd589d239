package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A heap that is this large grows by only so many per cent between collections, and not by 100.
const largeHeap, largeHeapGrowth = 128 << 20, 35

// limitHeapGrowth looks at the heap after each collection, until it is large. GOGC overrules it.
func limitHeapGrowth() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if live[0].Value.Uint64() >= largeHeap {
		debug.SetGCPercent(largeHeapGrowth)
		return
	}
	runtime.AddCleanup(new([32]byte), func(struct{}) { limitHeapGrowth() }, struct{}{})
}
