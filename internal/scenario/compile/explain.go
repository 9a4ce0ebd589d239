package compile

import "slices"

// Explain returns the distinct requirements that the activities stem from, each
// as "file:line: words".
func (p *Plan) Explain(activities []int) []string {
	var sentences []string
	seen := map[string]bool{}
	for _, a := range slices.Sorted(slices.Values(activities)) {
		if sentence := p.requirements[a].String(); !seen[sentence] {
			seen[sentence] = true
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}
