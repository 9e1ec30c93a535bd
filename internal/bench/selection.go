package bench

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// Selection is what the user asked to run.
type Selection struct {
	// Names are sets' names or files' paths.
	Names []string
	// Folder holds the sets, and Reference is a CSV file of the files' reference values.
	Folder, Reference string
	// Filter, unless nil, keeps the instances whose names it matches.
	Filter *regexp.Regexp
}

// Suite is a set with the instances to run.
type Suite struct {
	set       Set
	instances []Instance
}

// Load lists the instances. Plain files form one last suite, named "files".
func (s Selection) Load() ([]Suite, error) {
	var chosen []Set
	var files []string
	for _, name := range s.Names {
		if i := slices.IndexFunc(sets, func(set Set) bool { return set.Name == name }); i >= 0 {
			chosen = append(chosen, sets[i])
		} else if info, err := os.Stat(name); err != nil {
			return nil, fmt.Errorf("%q is neither a file nor a set (see --list)", name)
		} else if info.IsDir() {
			return nil, fmt.Errorf("%s is a folder: name its files, or give it as --data with a set's name", name)
		} else {
			files = append(files, name)
		}
	}
	if len(files) > 0 {
		chosen = append(chosen, Set{
			Name: "files", Cost: fleetFirstCost, Columns: fleetColumns,
			Instances: func(string) ([]Instance, error) { return plainInstances(files, s.Reference) },
		})
	} else if s.Reference != "" {
		return nil, errors.New("--reference is for files; a set has its own values")
	}

	var suites []Suite
	for _, set := range chosen {
		instances, err := set.Instances(s.Folder)
		if err != nil && s.Folder == "" && set.Name != "files" {
			return nil, fmt.Errorf("the set %s needs its folder as --data: %w", set.Name, err)
		} else if err != nil {
			return nil, err
		}
		if s.Filter != nil {
			instances = slices.DeleteFunc(instances, func(instance Instance) bool {
				return !s.Filter.MatchString(instance.Name)
			})
		}
		if len(instances) > 0 {
			suites = append(suites, Suite{set, instances})
		}
	}
	if len(suites) == 0 {
		return nil, errors.New("there is nothing to run: name sets (see --list) or files that --filter lets through")
	}
	return suites, nil
}

func plainInstances(files []string, referencePath string) ([]Instance, error) {
	instances := make([]Instance, len(files))
	if referencePath == "" {
		for i, file := range files {
			instances[i] = fileInstance(file, 0, nil)
		}
		return instances, nil
	}
	header, records, err := readCSV(referencePath)
	if err != nil {
		return nil, err
	}
	key := firstOf(header, "instance", "file", "name")
	value := firstOf(header, "best", "optimum", "reference", "cost")
	if key == "" || value == "" {
		return nil,
			fmt.Errorf(
				"%s needs a first line, with commas, that has a column 'instance' or 'file' and one "+
					"'best' or 'optimum'", referencePath)
	}
	if err := checkNumbers(referencePath, records, value, "vehicles"); err != nil {
		return nil, err
	}
	for i, file := range files {
		rows := rowsFor(file, key, records)
		if len(rows) != 1 {
			return nil, fmt.Errorf("%s has %d rows for %s, and needs one", referencePath, len(rows), file)
		}
		instances[i] = fileInstance(file, rows[0].Number(value), rows[0])
	}
	return instances, nil
}

func firstOf(header []string, names ...string) string {
	for _, name := range names {
		if slices.Contains(header, name) {
			return name
		}
	}
	return ""
}

// rowsFor returns the rows that name a file. Of several, it keeps those whose set is the file's folder.
func rowsFor(file, key string, records []Record) []Record {
	var named, inFolder []Record
	for _, record := range records {
		if record[key] == filepath.Base(file) || record[key] == stem(file) {
			named = append(named, record)
			if record["set"] == filepath.Base(filepath.Dir(file)) {
				inFolder = append(inFolder, record)
			}
		}
	}
	if len(inFolder) > 0 {
		return inFolder
	}
	return named
}
