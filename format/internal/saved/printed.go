package saved

import (
	"slices"

	"github.com/minsum/minsum/format/internal/sheet"
)

// printed are the headers of an order as the command prints it in CSV, the item's name first.
var printed = []string{"name", "position", "worker", "start", "finish", "start date", "finish date", "spent", "gained", whyHeader}

// titleRows is how far down the header of a printed order is looked for.
const titleRows = 50

// printedHeader returns how many rows stand above the header of a printed order, and its
// column of names, or -1. Columns may have been moved or removed, or else added.
func printedHeader(rows *sheet.Sheet) (above, name int) {
	for above, row := range rows.Peek(titleRows) {
		columns := map[string]int{}
		for _, cell := range row.Cells {
			if key := keyOf(cell); slices.Contains(printed, key) {
				columns[key] = cell.Column
			}
		}
		name, named := columns["name"]
		_, spent := columns["spent"]
		_, gained := columns["gained"]
		if named && len(columns) > 1 && (len(columns) == len(row.Cells) || spent && gained) {
			return above, name
		}
	}
	return 0, -1
}

// IsPrinted reports whether a table is an order as the command prints it.
func IsPrinted(rows *sheet.Sheet) bool {
	_, name := printedHeader(rows)
	return name >= 0
}

// ReadPrinted returns the placements in a table that [IsPrinted], by their positions or, if it has none, as they stand.
func ReadPrinted(rows *sheet.Sheet) (placements []Placement, err error) {
	above, name := printedHeader(rows)
	for range above {
		rows.Next()
	}
	header, _ := rows.Next()
	var columns Added
	for _, cell := range header.Cells {
		if which := slices.Index(headers, keyOf(cell)); which >= 0 {
			columns.columns[which] = cell.Column + 1
		}
	}
	decimal := byte('.')
	if rows.Delimiter == ';' {
		decimal = ','
	}
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		p := Placement{Worker: string(row.At(columns.column(workerColumn)).Text), Line: row.Line()}
		if len(row.At(name).Text) == 0 && !columns.Holds(row) { // a sum or a remark
			continue
		} else if columns.Any() {
			if p, err = placementIn(row, columns, decimal); err != nil {
				return nil, err
			}
		}
		p.Name = string(row.At(name).Text)
		placements = append(placements, p)
	}
	return byPosition(placements), rows.Err()
}
