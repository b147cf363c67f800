"""GJR-GARCH(1,1) by arch, on returns in percent as its optimiser wants them."""

import numpy as np
from arch import arch_model
from serve import serve

PERCENT = 100


def log_likelihood(returns, distribution, start):
    scaled = PERCENT * returns
    model = arch_model(scaled, mean="Zero", p=1, o=1, q=1, dist=distribution, rescale=False)
    if start is not None:
        start = np.array([PERCENT**2 * start["omega"], start["alpha"], start["gamma"], start["beta"]])
    # The same pre-sample variance as Tailwatch's, so that both maximise one function.
    result = model.fit(disp="off", starting_values=start, backcast=np.mean(scaled**2))
    return result.loglikelihood + len(returns) * np.log(PERCENT)


def fit(series, distribution, starts=None):
    return [log_likelihood(returns, distribution, starts and starts[i]) for i, returns in enumerate(series)]


serve(fit=fit)
