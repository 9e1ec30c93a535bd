package lastleg_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/lastleg/lastleg"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
)

func load(t *testing.T) *openapi3.T {
	t.Helper()
	spec, err := openapi3.NewLoader().LoadFromData([]byte(lastleg.OpenAPI))
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestTheDescriptionAndItsExamplesAreValid(t *testing.T) {
	spec := load(t)
	if err := spec.Validate(t.Context(), openapi3.EnableExamplesValidation()); err != nil {
		t.Fatal(err)
	}
	for name, example := range spec.Components.RequestBodies["ProblemUpload"].Value.Content["application/json"].Examples {
		document, _ := json.Marshal(example.Value.Value)
		problem, _, err := model.ReadProblem(document, model.Limits{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if string(problem.Variant()) != name {
			t.Errorf("the example %s is of the variant %s", name, problem.Variant())
		}
	}
}

func TestTheDescriptionListsEveryFormat(t *testing.T) {
	get := load(t).Paths.Value("/v1/jobs/{id}/solution").Get
	if listed := texts(get.Parameters.GetByInAndName("query", "format").Schema.Value.Enum); !slices.Equal(listed, slices.Sorted(slices.Values(render.Formats))) {
		t.Errorf("the description has the formats %v, and the server %v", listed, render.Formats)
	}
}

// After a change to the types, change openapi.yaml to match and run go generate ./client.
func TestTheDescriptionHasTheTypesFields(t *testing.T) {
	schemas := load(t).Components.Schemas
	for name, value := range map[string]any{
		"Problem": model.Problem{}, "Turnout": model.Turnout{}, "Evaluation": model.Evaluation{},
	} {
		compare(t, name, reflect.TypeOf(value), schemas[name].Value)
	}
}

func compare(t *testing.T, path string, goType reflect.Type, schema *openapi3.Schema) {
	kinds := map[reflect.Kind]string{
		reflect.String: "string", reflect.Bool: "boolean", reflect.Int: "integer", reflect.Int64: "integer", reflect.Float64: "number",
		reflect.Slice: "array", reflect.Array: "array", reflect.Map: "object", reflect.Struct: "object",
	}
	switch kind := goType.Kind(); {
	case kind == reflect.Pointer:
		compare(t, path, goType.Elem(), schema)
	case goType == reflect.TypeFor[model.Time]() && len(schema.OneOf) == 2:
	case goType == reflect.TypeFor[model.Address]() && len(schema.OneOf) == 2:
		compareFields(t, path, goType, schema.OneOf[1].Value)
	case !schema.Type.Is(kinds[kind]):
		t.Errorf("%s is %v in openapi.yaml and %v in Go", path, schema.Type, goType)
	case kind == reflect.Slice || kind == reflect.Array:
		compare(t, path+"[]", goType.Elem(), schema.Items.Value)
	case kind == reflect.Map:
		compare(t, path+"{}", goType.Elem(), schema.AdditionalProperties.Schema.Value)
	case kind == reflect.Struct:
		compareFields(t, path, goType, schema)
	}
}

func compareFields(t *testing.T, path string, goType reflect.Type, schema *openapi3.Schema) {
	unmatched := maps.Clone(schema.Properties)
	for _, field := range reflect.VisibleFields(goType) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || !field.IsExported() || name == "-" {
			continue
		}
		property := unmatched[name]
		if delete(unmatched, name); property == nil {
			t.Errorf("%s.%s is missing from openapi.yaml", path, name)
			continue
		}
		compare(t, path+"."+name, field.Type, property.Value)
		for rule := range strings.SplitSeq(field.Tag.Get("rule"), ",") {
			if choices, ok := strings.CutPrefix(rule, "oneof="); ok && !slices.Equal(texts(property.Value.Enum), slices.Sorted(strings.SplitSeq(choices, "|"))) {
				t.Errorf("%s.%s is one of %v in openapi.yaml and of %s in Go", path, name, property.Value.Enum, choices)
			}
			if rule == "required" && !slices.Contains(schema.Required, name) {
				t.Errorf("%s.%s is required in Go and not in openapi.yaml", path, name)
			}
		}
	}
	for name := range unmatched {
		t.Errorf("%s.%s is in openapi.yaml and not in Go", path, name)
	}
}

func texts(values []any) (sorted []string) {
	for _, value := range values {
		sorted = append(sorted, value.(string))
	}
	slices.Sort(sorted)
	return sorted
}
