package main

import (
	"io"

	"github.com/lastleg/lastleg/internal/formats/sheet"
)

type templateCommand struct {
	Kind string `arg:"" default:"xlsx" enum:"xlsx,orders,vehicles" help:"xlsx for a workbook of both sheets; orders or vehicles for one of them in CSV."`
	outputFlag
}

func (c *templateCommand) Run(con console) error {
	if c.Kind == "xlsx" {
		if _, err := c.chooseFormat(con, "xlsx", "", []string{"xlsx"}); err != nil {
			return err
		}
		return c.write(con, sheet.WriteTemplate)
	}
	text := map[string]string{"orders": sheet.OrdersTemplate, "vehicles": sheet.VehiclesTemplate}[c.Kind]
	return c.write(con, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
