package dev.larch.search.aggs.histogram;

/** Divides the codes of a numeric source into buckets that follow each other. A bucket's key is a long too. */
public interface Rounding {
    /** The key of the bucket that a code falls in. A greater code never has a smaller key. */
    long round(long code);

    /** The key of the bucket after one. */
    long next(long key);

    /** The lowest code of a bucket. */
    long start(long key);

    /** The key as the reply has it: a Long or a Double. */
    Object shown(long key);
}
