// Writes the git-ignored api.d.ts, by which the page knows each schema of openapi.yaml as Api.Name.
import { writeFileSync } from "node:fs";
import openapiTS, { astToString, COMMENT_HEADER } from "openapi-typescript";

const description = new URL("../../openapi.yaml", import.meta.url);
const options = { rootTypes: true, rootTypesNoSchemaPrefix: true, defaultNonNullable: false };
const types = await openapiTS(description, options);
writeFileSync(new URL("api.d.ts", import.meta.url), `${COMMENT_HEADER}${astToString(types)}export as namespace Api;\n`);
