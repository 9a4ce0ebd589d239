package main

func init() {
	families = append(families, Family{"internal/demand/journeys", map[string]func(*Kernel){
		"relaxRows": journeysRelax, "sumStarts": journeysSum,
	}})
}

// A row of the table has 2^5 lanes.
const (
	journeysLaneBits = 5
	journeysLanes    = 1 << journeysLaneBits
)

func journeysRow(k *Kernel, table Ptr, index Mem) Mem {
	return table.At(k.Int32(index).ShiftLeft(journeysLaneBits))
}

func journeysRelax(k *Kernel) {
	table, op, fallen := k.Ptr(k.Arg("table")), k.Ptr(k.Arg("ops")), k.Vec(journeysLanes, Zero(Uint16))
	way := func(side int) Vector {
		return AddSaturating(k.Splat(op.Field("cost").Index(side)), journeysRow(k, table, op.Field("next").Index(side)))
	}
	k.Repeat("op", k.Int(k.Arg("ops").Len()), func() {
		row := journeysRow(k, table, op.Field("row"))
		old := k.Vec(journeysLanes, row)
		least := k.Vec(journeysLanes, Min(Min(way(0), way(1)), old))
		k.Put(row, journeysLanes, least)
		fallen.Set(Max(fallen, Sub(old, least)))
		op.Advance(Const(1))
	})
	k.Store(k.Arg("ret"), fallen.Greatest().Bits())
}

func journeysSum(k *Kernel) {
	table, ceiling := k.Ptr(k.Arg("table")), k.SplatBits(Uint16, k.Int(k.Arg("ceiling")))
	least := k.Vec(journeysLanes, ceiling)
	lap := func(name string, visit func(start Ptr)) {
		start := k.Ptr(k.Arg("starts"))
		k.Repeat(name, k.Int(k.Arg("starts").Len()), func() {
			here := AddSaturating(k.Splat(start.Field("cost")), journeysRow(k, table, start.Field("row")))
			least.Set(Min(least, Min(here, ceiling)))
			visit(start)
			start.Advance(Const(1))
		})
	}
	lap("warm", func(start Ptr) { least.Set(AddSaturating(least, k.Splat(start.Field("gap")))) })

	sum, peak := k.Vec(journeysLanes, Zero(Int32)), k.Vec(journeysLanes, Zero(Uint16))
	lap("sum", func(start Ptr) {
		sum.Set(Add(sum, Mul(Widen(least), k.SplatBits(Int32, k.Int32(start.Field("gap"))))))
		least.Set(AddSaturating(least, k.Splat(start.Field("gap"))))
		peak.Set(Max(peak, least))
	})
	k.Put(k.Ptr(k.Arg("sums")).First(), journeysLanes, sum)

	k.Comment("Gather a bit for each lane whose peak has reached the ceiling.")
	bits := make([]int, journeysLanes)
	for lane := range bits {
		bits[lane] = 1 << lane
	}
	limit := k.SplatBits(Int32, k.Int(k.Arg("ceiling")))
	high := k.Vec(journeysLanes, IfLess(Widen(peak), limit, Zero(Int32), k.Table(Int32, bits...).First()))
	k.Store(k.Arg("ret"), high.Total().Bits())
}
