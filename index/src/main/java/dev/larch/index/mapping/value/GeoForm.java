package dev.larch.index.mapping.value;

/** What a field of places has in the index. */
public enum GeoForm {
    /** Lucene's {@code LatLonPoint}. */
    POINTS,
    /** The triangles of Lucene's {@code LatLonShape}. */
    SHAPES
}
