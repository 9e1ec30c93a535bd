// What the page reads beside the schemas of openapi.yaml.
declare namespace Page {
  /** The settings that web.go gives it. */
  interface Settings { tiles: string; attribution: string; leaflet: boolean; examples: Example[] }
  interface Example { file: string; name: string; variant: string; orders: number }
}

interface Window {
  trustedTypes?: { createPolicy(name: string, rules: { createHTML(markup: string): string | null }): unknown };
}
