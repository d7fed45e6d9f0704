package dev.larch.search.aggs.core;

import java.util.Arrays;

/**
 * Documents of one segment, each with the bucket of the parent aggregation that it falls in. Aggregators work a batch
 * at a time, so that their inner loops run over plain arrays. Documents never go down, within a batch or from one batch
 * to the next, but one that is in several buckets is repeated.
 *
 * <p>The arrays belong to whoever made the batch and are valid for one call.
 */
public final class DocBatch {
    public static final int CAPACITY = 1024;

    public int[] docs;
    public int[] buckets;

    /** Empty unless an aggregator has asked for scores. */
    public float[] scores;

    public int size;

    /** Every bucket is below this. */
    public int bucketLimit = 1;

    /** Whether no document is repeated. */
    public boolean distinct = true;

    public DocBatch(int capacity, boolean withScores) {
        docs = new int[capacity];
        buckets = new int[capacity];
        scores = new float[withScores ? capacity : 0];
    }

    public float score(int row) {
        return scores.length == 0 ? 0 : scores[row];
    }

    /** Appends a document, for which there must be room. */
    public void add(int doc, int bucket, float score) {
        if (size > 0 && docs[size - 1] == doc) {
            distinct = false;
        }
        docs[size] = doc;
        buckets[size] = bucket;
        bucketLimit = Math.max(bucketLimit, bucket + 1);
        if (scores.length > 0) {
            scores[size] = score;
        }
        size++;
    }

    public boolean isFull() {
        return size == docs.length;
    }

    public void clear() {
        size = 0;
        distinct = true;
    }

    public DocBatch copy() {
        DocBatch copy = new DocBatch(0, false);
        copy.docs = Arrays.copyOf(docs, size);
        copy.buckets = Arrays.copyOf(buckets, size);
        copy.scores = Arrays.copyOf(scores, Math.min(size, scores.length));
        copy.size = size;
        copy.bucketLimit = bucketLimit;
        copy.distinct = distinct;
        return copy;
    }
}
