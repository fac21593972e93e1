"""Published methods as channels. Each module's `train` is a `translit train --method`."""

from translit.archive import Archive
from translit.decoder import WordDecoder

MODEL_KEY = "lattice-model"
# The methods that do not compile to FSTs, and the module whose `Model` weights their lattices.
LATTICE_MODELS = {
    "substring-crf": "translit.methods.substring_crf",
    "origin-crf": "translit.methods.origin_crf",
    "svm": "translit.methods.svm",
    "knn": "translit.methods.knn",
    "source-channel": "translit.methods.source_channel",
}


def open_decoder(archive: Archive, engine: str | None = None, beam: float = 1.0) -> WordDecoder:
    """The kind of decoder that an archive's method needs."""
    if archive.manifest.get("method") not in LATTICE_MODELS:
        return WordDecoder(archive, engine, beam)
    from translit.methods.lattice_decoder import LatticeDecoder  # slow to import

    return LatticeDecoder(archive, engine, beam)
