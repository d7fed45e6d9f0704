package dev.larch.index.mapping.value;

import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.LongPoint;

/** How a field whose points are its raw values, one dimension each, has encoded them. */
public enum RawPoints {
    INTS,
    LONGS;

    public long decode(byte[] point) {
        return this == LONGS ? LongPoint.decodeDimension(point, 0) : IntPoint.decodeDimension(point, 0);
    }
}
