"""Transliterate a column of CSV files on Dask, for corpora that outgrow one machine.

python examples/dask_column.py hi-en 'people-*.csv' name results/ [--scheduler ADDRESS]
"""

import argparse

import dask.dataframe as dd
import pandas as pd
from dask.distributed import Client

import translit


def best_spellings(names: pd.Series, model: translit.Transliterator) -> pd.Series:
    """One partition's results. One call for all of its cells is much faster than one for each."""
    results = model.decode_many(names.fillna("").tolist(), n=1)
    best = [candidates[0].text if candidates else "" for candidates in results]
    return pd.Series(best, index=names.index, dtype="string")


def add_spellings(table: dd.DataFrame, column: str, model: translit.Transliterator) -> dd.DataFrame:
    """`table` with one more column. The model travels as its name; each worker loads it once."""
    heading = f"{column}_{model.manifest['target']['code']}"
    spellings = table[column].map_partitions(best_spellings, model, meta=(heading, "string"))
    return table.assign(**{heading: spellings})


def main() -> None:
    parser = argparse.ArgumentParser(description="Transliterate a column of CSV files on Dask.")
    parser.add_argument("model", help="a pair such as hi-en, or a path that every worker can read")
    parser.add_argument("files", help="UTF-8 CSV files, as a path or a pattern")
    parser.add_argument("column", help="the heading of the column")
    parser.add_argument("output", help="a folder for the results, as Parquet")
    parser.add_argument("--scheduler", help="a cluster's address; default: two local workers")
    args = parser.parse_args()

    model = translit.load(args.model)
    local = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with Client(args.scheduler) if args.scheduler else Client(**local):
        table = dd.read_csv(args.files, dtype="string", keep_default_na=False)
        add_spellings(table, args.column, model).to_parquet(args.output, write_index=False)


if __name__ == "__main__":
    main()
