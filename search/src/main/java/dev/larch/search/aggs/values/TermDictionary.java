package dev.larch.search.aggs.values;

import java.io.IOException;
import org.apache.lucene.util.BytesRef;

/** Numbers the terms of a source across all segments of a shard, from zero. */
public interface TermDictionary {
    /** The code of a term, which gets a new one if it has none. */
    long codeOf(BytesRef term) throws IOException;

    /** The term, valid until the next call. */
    BytesRef term(long code) throws IOException;

    /** Compares two codes in the order of their terms. */
    int compare(long left, long right);

    /** How many codes there are so far. */
    long size();

    /** Whether all the terms of the field have codes from the start, rather than when they are first read. */
    boolean isComplete();
}
