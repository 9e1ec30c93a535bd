package exact

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/branchprice"
)

// maxVehicles bounds the entries of a problem's vehicles, each of which takes its own matrices.
const maxVehicles = 100

// TooLarge names the limits of size that keep a standard or crowd problem from being proved.
func TooLarge(p *model.Problem) model.Faults {
	var faults model.Faults
	refuse := func(pointer, format string, limit int) {
		message := "the exact method can't honour " + fmt.Sprintf(format, limit)
		faults = append(faults, model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: message})
	}
	if len(p.Orders) > branchprice.MaxOrders {
		refuse("/orders", "more than %d orders", branchprice.MaxOrders)
	}
	if len(p.Vehicles) > maxVehicles {
		refuse("/vehicles", "more than %d kinds of vehicle; give like ones a count", maxVehicles)
	}
	return faults
}
