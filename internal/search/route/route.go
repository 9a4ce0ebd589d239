// Package route forwards to [tension.Network.Router].
package route

import (
	"heur/internal/demand/route"
	"heur/tension"
)

// Router is [route.Router].
type Router = route.Router

// New is [tension.Network.Router].
func New(n *tension.Network) (*Router, error) { return n.Router() }
