import { columnsIn, fitSymbolFilter, symbolFilterOf } from "../book/symbol-filter.js";
import { createBuffers } from "../buffers.js";
import { estimatesIn } from "../estimates.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import type { Fitted, Method } from "../method.js";
import type { FilteredState } from "./filtered.js";

export interface FilledState<Own> {
  readonly symbols: FilteredState;
  readonly own: Own;
}

export interface Follower {
  update(returns: Float64Array): void;
  /** False for a symbol that had no variance when the model was fitted. */
  covers(asset: number): boolean;
  /** @param buffer Gives an array that is this request's own, and is reused from bar to bar. */
  forecast(request: ForecastRequest, buffer: (length: number) => Float64Array): Forecast;
}

export interface FilledRecipe<Own extends { readonly model: unknown }, Settings>
  extends Omit<Method<FilledState<Own>, Own["model"], Settings>, "fit" | "forecaster"> {
  fitColumns(
    columns: readonly Float64Array[],
    methodSettings: NoInfer<Settings>,
    previous: Own["model"] | undefined,
  ): Fitted<Own>;
  follow(state: Own, methodSettings: Settings): Follower;
}

/** A joint model that needs every return of every bar. An EWMA filter fills the gaps, and gives the moments. */
export function onFilledReturns<Own extends { readonly model: unknown }, Settings>(
  recipe: FilledRecipe<Own, Settings>,
): Method<FilledState<Own>, Own["model"], Settings> {
  return {
    ...recipe,
    fit(input) {
      const symbols = fitSymbolFilter(input);
      const fitted = recipe.fitColumns(columnsIn(symbols), input.methodSettings, input.previous);
      return { ...fitted, state: { symbols, own: fitted.state } };
    },
    forecaster(state, methodSettings) {
      const filter = symbolFilterOf(state.symbols);
      const follower = recipe.follow(state.own, methodSettings);
      const buffers = createBuffers();
      return {
        state,
        parameters: state.own.model,
        symbols: filter.symbols,
        update(row) {
          const { memory } = state.symbols;
          const start = (state.symbols.filter.bar * row.values.length) % memory.length;
          filter.update(row);
          follower.update(memory.subarray(start, start + row.values.length));
        },
        volatility: (asset) => (follower.covers(asset) ? filter.volatility(asset) : 0),
        moments: (request) => filter.moments(request),
        describe: () => ({ estimates: estimatesIn("all symbols", state.own.model), hasOwnMoments: false }),
        forecast: (request) => follower.forecast(request, (length) => buffers(request.key, length)),
      };
    },
  };
}
