// The parts of openapi.yaml that the page reads, and the settings that web.go gives it.
declare namespace Api {
  type Time = number | string;
  type Load = Record<string, number>;
  interface Window { start?: Time; end?: Time }
  interface Fault { code: string; pointer: string; message: string }

  type Address = string | { street?: string; house_number?: string; postcode?: string; town?: string; country?: string };
  interface Candidate { address: string; lat: number; lon: number; precision: "house" | "street" | "town" }
  interface GeocodeResult { address: string; doubtful: boolean; reason?: string; candidates: Candidate[] }
  interface MapFacts { streets: boolean; addresses: boolean; bounds?: number[]; credit?: string }
  interface Feature {
    properties: { kind: string; name?: string; label?: number[] };
    geometry:
      | { type: "Point"; coordinates: number[] }
      | { type: "LineString"; coordinates: number[][] }
      | { type: "Polygon"; coordinates: number[][][] };
  }

  interface Location { id: string; name?: string; address?: Address; lat?: number; lon?: number; x?: number; y?: number }
  interface Work {
    location: string;
    service?: number;
    setup?: number;
    service_by_type?: Record<string, number>;
    setup_by_type?: Record<string, number>;
    assistant_service?: number;
    windows?: Window[];
    release?: Time;
  }
  interface Named { id: string; name?: string; notes?: Record<string, string> }
  interface Order extends Named, Work { delivery?: Load; pickup?: Load }
  interface Shipment extends Named { load?: Load; pickup: Work; delivery: Work }
  interface Vehicle {
    id: string;
    count?: number;
    type?: string;
    profile?: string;
    start?: string;
    end?: string;
    shift?: Window;
    breaks?: { id: string; window?: Window; windows?: Window[] }[];
    reload_service?: number;
    assistants?: { profile?: string };
    autonomous?: object;
  }
  interface Edge { from: string; to: string; av_enabled?: boolean }
  interface Problem {
    locations: Location[];
    vehicles?: Vehicle[];
    orders?: Order[];
    shipments?: Shipment[];
    options?: { time_limit?: number; compare?: boolean };
    crowd?: { vehicle: Vehicle };
    occasional_drivers?: { reveal_time: Time; drivers?: { vehicle: Vehicle; probability?: number }[] };
    road_network?: { edges: Edge[] };
    parking?: string[];
  }

  interface Stop {
    type: "start" | "order" | "pickup" | "delivery" | "break" | "reload" | "park" | "end";
    id?: string;
    location?: string;
    arrival: number;
    start: number;
    departure: number;
    load?: Load;
    path?: { edge: number; to: string }[];
    geometry?: [number, number][];
  }
  interface Sortie { assistant: number; launch_stop: number; recover_stop: number; departure: number; arrival: number; stops: Stop[] }
  interface Route {
    vehicle: string;
    unit: number;
    cost: number;
    distance: number;
    duration: number;
    crowd_rank?: number;
    fallback_probability?: number;
    stops: Stop[];
    sorties?: Sortie[];
  }
  interface Unassigned { id: string; reasons?: { code: string; message?: string }[] }
  interface Scenario { probability: number; available?: string[]; cost: number; routes?: Route[]; unassigned?: Unassigned[] }
  interface Outcome { available_count: number; probability: number; cost: number }
  interface Baseline { name: string; cost: number; unassigned: number }
  interface Progress { seconds: number; iterations: number; cost: number; unassigned: number }
  interface Solution {
    status: "optimal" | "feasible" | "partial";
    cost: number;
    cost_breakdown: Record<string, number>;
    lower_bound?: number;
    routes?: Route[];
    unassigned?: Unassigned[];
    crowd?: { cost_distribution: Outcome[] };
    scenarios?: Scenario[];
    estimate?: { cost: number; standard_error: number };
    operator_spans?: { operator: number; route: number; start: number; end: number }[];
    baselines?: Baseline[];
    warnings?: Fault[];
    stats?: { method: string; seed: number; iterations: number; seconds: number; history?: Progress[]; counts?: Record<string, number> };
  }
  interface Turnout { available_count?: number; available?: string[] }

  interface Job {
    id: string;
    name?: string;
    variant: string;
    orders: number;
    status: "queued" | "running" | "succeeded" | "failed" | "cancelled";
    created_at: string;
    progress?: Progress;
    plan_version: number;
    revealed_from?: string;
    error?: { code: string; message: string; errors?: Fault[] };
    solution?: Solution;
  }

  interface Example { file: string; name: string; variant: string; orders: number }
  interface Settings { tiles: string; attribution: string; leaflet: boolean; examples: Example[] }
}

interface Window {
  trustedTypes?: { createPolicy(name: string, rules: { createHTML(markup: string): string | null }): unknown };
}
