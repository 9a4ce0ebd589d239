package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// remarks is a column that any table may have without a word being said.
var remarks = Column{Name: "note", Aliases: []string{"notes", "comment", "comments", "remark", "remarks"}}

// SkipOwnColumns warns of the columns that are not in the layout, which are the
// author's own. One that looks like a misspelling of a missing column is an error.
func (r *Rows) SkipOwnColumns() error {
	unknown, header := r.Unknown()
	var own []string
	for _, heading := range slices.DeleteFunc(unknown, remarks.Matches) {
		for c, column := range r.layout.Columns {
			if !r.Has(c) && column.isMisspelt(heading) {
				return r.file.Errorf(header.Line, "unknown column %q; did you mean %q? If it is your own, give it a name less like that", heading, column.Name)
			}
		}
		own = append(own, strconv.Quote(heading))
	}
	if len(own) == 0 {
		return nil
	}
	var absent []string
	for c, column := range r.layout.Columns {
		if !r.Has(c) {
			absent = append(absent, column.Name)
		}
	}
	hint := ""
	if len(absent) > 0 {
		hint = "; the table could also have " + strings.Join(absent, ", ")
	}
	r.file.Warnf(header.Line, "columns left out as your own: %s%s", strings.Join(own, ", "), hint)
	return nil
}

// isMisspelt reports whether a heading is one slip from the column's name, or two from a long one.
func (c Column) isMisspelt(heading string) bool {
	const short, long = 2, 7
	name, heading := fold(c.Name), fold(heading)
	if len(name) <= short || len(heading) > 2*len(name) {
		return false
	}
	distance := levenshtein.ComputeDistance(name, heading)
	swapped := slices.Equal(slices.Sorted(slices.Values([]rune(name))), slices.Sorted(slices.Values([]rune(heading))))
	return distance == 1 || distance == 2 && (swapped || len(name) >= long)
}
