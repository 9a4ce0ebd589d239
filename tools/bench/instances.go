package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"heur/internal/files/table"
)

type instance struct {
	name, path string
	record     float64
}

// instances returns the folder's files and subfolders that have a record and pass the filter.
func (b *benchmark) instances() ([]instance, error) {
	records, err := readRecords(cmp.Or(b.records, filepath.Join(b.folder, "records.csv")))
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(b.folder)
	if err != nil {
		return nil, err
	}
	var instances []instance
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() {
			name = strings.TrimSuffix(name, filepath.Ext(name))
		}
		if record, known := records[name]; known && b.only.MatchString(name) {
			instances = append(instances, instance{name, filepath.Join(b.folder, entry.Name()), record})
		}
	}
	if len(instances) == 0 {
		return nil, fmt.Errorf("%s has no instance that has a record and passes the filter", b.folder)
	}
	return instances, nil
}

func readRecords(path string) (map[string]float64, error) {
	file, err := table.Open(path)
	if err != nil {
		return nil, err
	}
	rows, err := file.Rows(table.Layout{Columns: []table.Column{{Name: "instance"}, {Name: "best_known", Number: true}}})
	if err != nil {
		return nil, err
	}
	records := map[string]float64{}
	for rows.Next() {
		name, record := rows.Text(0), rows.Float(1)
		if _, repeated := records[name]; repeated {
			rows.Failf("instance %s is repeated", name)
		} else if record <= 0 {
			rows.Failf("a gap needs a best known objective above 0")
		}
		records[name] = record
	}
	return records, rows.Err()
}
