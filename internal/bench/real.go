package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

func init() {
	register(Set{
		Name:      "real",
		About:     "Six families of days with carriers' rules, at 300 and 1,000 orders. Needs no files",
		Instances: realInstances,
	})
}

// realInstances takes the folder's own real days if it has any, and otherwise generates some. The reference values
// hold only for the files that they were found on, so generated days have none.
func realInstances(folder string) ([]Instance, error) {
	if folder == "" {
		return generatedRealDays(), nil
	}
	if _, err := os.Stat(folder); err != nil {
		return nil, err
	}
	days := filepath.Join(folder, "real")
	if _, err := os.Stat(days); errors.Is(err, fs.ErrNotExist) {
		return generatedRealDays(), nil
	}
	records, err := readRecords(filepath.Join(folder, "real.csv"), "day", "best")
	var instances []Instance
	for _, record := range records {
		instance := fileInstance(filepath.Join(days, record["day"]+".json"), record.Number("best"), record)
		if parts := strings.Split(record["day"], "-"); len(parts) == 3 { // FAMILY-ORDERS-SEED
			instance.Group = parts[1] + " orders"
		}
		instances = append(instances, instance)
	}
	return instances, err
}

func generatedRealDays() []Instance {
	var instances []Instance
	for _, orders := range []int{300, 1000} {
		for _, family := range generate.RealFamilies() {
			recipe := generate.Real{Family: family, Orders: orders}
			instances = append(instances, Instance{
				Name:  fmt.Sprintf("%s-%d", family, orders),
				Group: fmt.Sprintf("%d orders", orders),
				Read:  func() (*model.Problem, error) { return recipe.Generate(1) },
			})
		}
	}
	return instances
}
