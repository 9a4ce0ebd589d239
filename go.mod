module heur

go 1.26
