// Package generate makes problems from recipes: a city day, and each paper's instances.
//
// A recipe is a struct in a file of its own. Its tagged fields are the flags of `lastleg generate NAME`, and its file
// calls register from init.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"

	"github.com/alecthomas/kong"

	"github.com/lastleg/lastleg/model"
)

// Recipe makes a problem. The same fields and seed give the same problem.
type Recipe interface {
	Generate(seed int64) (*model.Problem, error)
}

// commands holds, for each recipe, a struct type whose only field is its subcommand.
var commands []reflect.Type

// register adds a subcommand. The recipe is a pointer to a struct, of which only the type is used.
func register(name, help string, recipe Recipe) {
	commands = append(commands, reflect.StructOf([]reflect.StructField{{
		Name: "Recipe",
		Type: reflect.TypeOf(recipe).Elem(),
		Tag:  reflect.StructTag(fmt.Sprintf(`cmd:"" name:%q help:%q`, name, help)),
	}}))
}

// Commands returns a fresh subcommand for every recipe.
func Commands() kong.Plugins {
	plugins := make(kong.Plugins, len(commands))
	for i, command := range commands {
		plugins[i] = reflect.New(command).Interface()
	}
	return plugins
}

// Selected makes and validates the problem of the subcommand that a parsed command line chose.
func Selected(command *kong.Context, seed int64) (*model.Problem, error) {
	recipe, ok := command.Selected().Target.Addr().Interface().(Recipe)
	if !ok {
		return nil, fmt.Errorf("%s is not a recipe", command.Command())
	}
	problem, err := recipe.Generate(seed)
	if err != nil {
		return nil, err
	}
	if _, err := problem.Validate(model.DefaultLimits()); err != nil {
		return nil, fmt.Errorf("these flags give an invalid problem: %w", err)
	}
	return problem, nil
}

// FromArgs makes the problem of a recipe's name and flags, such as {"city", "--orders=50"}.
func FromArgs(args []string, seed int64) (*model.Problem, error) {
	parser, err := kong.New(&struct{ kong.Plugins }{Commands()}, kong.NoDefaultHelp(),
		kong.WithHyphenPrefixedParameters(true))
	if err != nil {
		return nil, err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return nil, err
	}
	return Selected(command, seed)
}

func newRandom(seed int64) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}

// within returns an error that names the flag unless its value is from low to high.
func within[T int | float64](flag string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("--%s must be from %v to %v, not %v", flag, low, high, value)
}

// clockTime returns a whole minute of the day, written as a clock time.
func clockTime(hour, minute int) *model.Time {
	minutes := hour*60 + minute
	return &model.Time{Seconds: float64(minutes * 60), Text: fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)}
}
