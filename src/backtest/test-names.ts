export const TEST_TITLES = {
  kupiec: "Kupiec",
  independence: "Independence",
  conditionalCoverage: "Conditional coverage",
  dynamicQuantile: "Dynamic quantile",
  duration: "Duration",
  pearson: "Pearson",
  timeOfDay: "Time of day",
  berkowitz: "Berkowitz",
  berkowitzTail: "Berkowitz, tail",
  acerbiSzekelyZ1: "Acerbi-Székely Z1",
  acerbiSzekelyZ2: "Acerbi-Székely Z2",
  mcNeilFrey: "McNeil-Frey",
  duEscanciano: "Du-Escanciano",
  duEscancianoIndependence: "Du-Escanciano, independence",
} as const;
export type TestName = keyof typeof TEST_TITLES;
export const TEST_NAMES = Object.keys(TEST_TITLES) as TestName[];
