package main

func init() {
	families = append(families, Family{"internal/simd/optest", map[string]func(*Kernel){
		"shorts": optestShorts, "integers": optestIntegers, "floats": optestFloats, "doubles": optestDoubles, "scalars": optestScalars,
	}})
}

const optestLanes = 32

// optestInputs returns the arguments a, in registers, and b, in memory.
func optestInputs(k *Kernel) (Vec, Mem) {
	return k.Vec(optestLanes, k.Ptr(k.Arg("a")).First()), k.Ptr(k.Arg("b")).First()
}

// optestPut writes to the argument out the rows that all types have, and then the given ones.
func optestPut(k *Kernel, a Vec, b Mem, more ...Vector) {
	chosen, other := k.Vec(optestLanes, a), k.Vec(optestLanes, a)
	chosen.Set(IfLess(a, b, chosen, b))
	other.Set(IfLess(a, b, b, other))
	out := k.Ptr(k.Arg("out"))
	put := func(rows ...Vector) {
		for _, row := range rows {
			k.Put(out.First(), optestLanes, row)
			out.Advance(Const(optestLanes))
		}
	}
	put(chosen, other, Add(a, b), Sub(a, b), Mul(a, b), Min(a, b), Max(a, b), IfLess(a, b, b, Zero(a.typ)))
	put(a.Least().Splat(), a.Greatest().Splat(), a.Total().Splat())
	put(k.SplatBits(a.typ, a.FirstLane().Bits()), k.Splat(b.Plus(3)), k.Splat(k.Arg("c")))
	put(more...)
}

func optestShorts(k *Kernel) {
	a, b := optestInputs(k)
	optestPut(k, a, b, AddSaturating(a, b), SubSaturating(a, b), MulHigh(a, b), k.Iota(Uint16, optestLanes))
	wide := k.Ptr(k.Arg("wide"))
	k.Put(wide.First(), optestLanes, Sub(Widen(a), Widen(b)))
	k.Store(k.Arg("ret"), k.LeastOfEight()(b))
}

func optestIntegers(k *Kernel) {
	a, b := optestInputs(k)
	optestPut(k, a, b, And(a, b), Or(a, b), Xor(a, b), ShiftLeft(a, 5), ShiftRight(a, 23), ShiftRightUnsigned(a, 7))
	sums, carry := k.Ptr(k.Arg("sums")), k.Splat(k.Arg("c"))
	from := 0
	for _, lanes := range []int{16, 8, 4, 4} {
		k.Put(sums.At(Const(from)), lanes, RunningSum(b.Plus(from), carry))
		from += lanes
	}
}

func optestFloats(k *Kernel) {
	a, b := optestInputs(k)
	optestPut(k, a, b, Div(a, b), MulAdd(a, a, b), ToFloat(Round(a)), ToFloat(Reinterpret(Int32, a)))
	a.Set(MulAdd(a, b, k.SplatFloat(0.5)))
	k.Store(k.Arg("ret"), a.Total().Bits())
}

func optestDoubles(k *Kernel) {
	const lanes = 16
	a, b, out := k.Vec(lanes, k.Ptr(k.Arg("a")).First()), k.Ptr(k.Arg("b")).First(), k.Ptr(k.Arg("out"))
	bits, other := Reinterpret(Int64, a), b.As(Int64)
	mixed := Sub(Add(ShiftRightUnsigned(bits, 40), ShiftLeft(other, 3)), k.SplatBits(Int64, Const(1<<40)))
	for i, row := range []Vector{
		Add(a, b), Sub(a, b), Mul(a, b), Div(a, b), Min(a, b), Max(a, b), MulAdd(a, a, b),
		IfLess(a, b, k.Splat(b.Plus(3)), k.SplatFloat64(-0.1)), a.Least().Splat(), a.Greatest().Splat(), k.Splat(k.Arg("c")),
		Reinterpret(Float64, ShiftRightUnsigned(mixed, 2)), Widen(Narrow(a)),
	} {
		k.Put(out.At(Const(i*lanes)), lanes, row)
	}
	singles := k.Ptr(k.Arg("singles"))
	for _, n := range []int{4, 8} {
		k.Put(singles.At(Const(n)), n, Narrow(Add(Widen(singles.At(Const(n))), Widen(Narrow(b)))))
	}
	k.Store(k.Arg("ret"), a.Least().Bits())
}

func optestScalars(k *Kernel) {
	records := k.Ptr(k.Arg("records"))
	k.For("record", k.Arg("records").Len(), 1, func(i Int) {
		r := k.Address(records.At(i))
		x := k.Int(r.Field("Pair").Index(1)).Mul(r.Field("Small")).Sub(r.Field("Byte")).ShiftRight(2).Or(Const(9))
		k.If(Greater(r.Field("Pair").Index(0), Const(-7)), func() { x.Mul(Const(3)) })
		k.Store(r.Field("Long"), x.Add(k.Arg("c")))
		k.Store(r.Field("Small"), x)
		k.Store(r.Field("Byte"), x)
	})
}
