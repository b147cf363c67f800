"""Writes the Parquet files beside it. Needs pandas and pyarrow."""
import datetime as dt
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

here = Path(__file__).parent


def write(name, columns, **options):
    pq.write_table(pa.table(columns), here / f"{name}.parquet", store_schema=False, write_statistics=False, **options)


days = [dt.date(2025, 5, 12 + i) for i in range(3)]
codecs = {"A": "gzip", "B": "brotli", "C": "zstd", "D": "lz4", "E": "snappy", "date": "none"}
write("codecs", {"date": days, **{s: [1.5, None, 3.5] for s in "ABCDE"}}, compression=codecs, row_group_size=2)
write("types", {
    "date": days[:1],
    "DECIMAL": pa.array([Decimal("101.37")], pa.decimal128(20, 4)),
    "FLOAT": pa.array([20.43], pa.float32()),
    "INT": pa.array([7], pa.int64()),
    "NAN": [float("nan")],
    "tags": [["a", "b"]],
}, data_page_version="2.0")
nanos = [1747056600000123456, 1747056601000000000]
trades = {"symbol": ["A", "A"], "price": [1.5, 2.5], "trade_id": [2**60 + 1, 2**60 + 2]}
write("instants", {"time": pa.array(nanos, pa.timestamp("ns", "UTC")), **trades})
write("clock-times", {"time": pa.array([n // 1000 for n in nanos], pa.timestamp("us")), **trades})
write("int96", {"time": pa.array(nanos, pa.timestamp("ns", "UTC")), **trades}, use_deprecated_int96_timestamps=True)
write("date-and-time", {"date": days[:1], "time": [dt.time(9, 30)], "price": [1.5]})
write("checksums", {"date": days[:1], "A": [1.5]}, compression="none", write_page_checksum=True)
write("positions", {"symbol": ["A", "B"], "quantity": [100, -30]})
write("forecasts", {"date": days, "pnl": [-1.0, -3.0, 1.0], "var": [2.0, 2.0, 2.0]})

tokyo = pd.DatetimeIndex(days[1:]).tz_localize("Asia/Tokyo")
fields = pd.MultiIndex.from_product([["Close", "Open"], ["A", "B"]])
pd.DataFrame([[1.5, 2.5, 9, 9], [3.5, 4.5, 9, 9]], tokyo, fields).to_parquet(here / "pandas-index.parquet")
pd.DataFrame({"A": [1.5], "B": [2.5]}, pd.DatetimeIndex(days[:1])).stack().to_frame().to_parquet(here / "pandas-stack.parquet")
