import { columnsIn, fitSymbolFilter, symbolFilterOf } from "../book/symbol-filter.js";
import { createBuffers } from "../buffers.js";
import { estimatesIn } from "../estimates.js";
import type { Forecast, Outlook } from "../forecast.js";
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
  /** @param buffer Gives an array that is this outlook's own, and is reused from bar to bar. */
  forecast(outlook: Outlook, buffer: (length: number) => Float64Array): Forecast;
}

export interface FilledRecipe<Own extends { readonly model: unknown }, Options>
  extends Omit<Method<FilledState<Own>, Own["model"], Options>, "fit" | "forecaster"> {
  fitColumns(
    columns: readonly Float64Array[],
    options: NoInfer<Options>,
    previous: Own["model"] | undefined,
  ): Fitted<Own>;
  follow(state: Own, options: Options): Follower;
}

/** A joint model that needs every return of every bar. An EWMA filter fills the gaps, and gives the moments. */
export function onFilledReturns<Own extends { readonly model: unknown }, Options>(
  recipe: FilledRecipe<Own, Options>,
): Method<FilledState<Own>, Own["model"], Options> {
  return {
    ...recipe,
    fit(input) {
      const symbols = fitSymbolFilter(input);
      const fitted = recipe.fitColumns(columnsIn(symbols), input.options, input.previous);
      return { ...fitted, state: { symbols, own: fitted.state } };
    },
    forecaster(state, options) {
      const filter = symbolFilterOf(state.symbols);
      const follower = recipe.follow(state.own, options);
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
        moments: (outlook) => filter.moments(outlook),
        describe: () => ({ estimates: estimatesIn("all symbols", state.own.model), hasOwnMoments: false }),
        forecast: (outlook) => follower.forecast(outlook, (length) => buffers(outlook.key, length)),
      };
    },
  };
}
