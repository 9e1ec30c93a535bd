// Copies Leaflet from node_modules into the git-ignored folder that the server embeds.
import { copyFileSync } from "node:fs";

for (const name of ["leaflet.js", "leaflet.css"]) {
  copyFileSync(new URL(import.meta.resolve(`leaflet/dist/${name}`)), new URL(`static/third-party/${name}`, import.meta.url));
}
