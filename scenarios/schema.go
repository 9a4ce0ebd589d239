package scenarios

import _ "embed"

// SchemaFile is the name of the file that holds the [Schema].
const SchemaFile = "scenario.schema.json"

//go:embed scenario.schema.json
var schema string

// Schema returns the JSON Schema of a scenario.yaml, for editors.
func Schema() string { return schema }
