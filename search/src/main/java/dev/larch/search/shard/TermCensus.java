package dev.larch.search.shard;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.sandbox.search.QueryProfilerIndexSearcher;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The statistics that scores depend on, summed over shards so that all of them score alike. */
public record TermCensus(Map<String, FieldCounts> fields, Map<Word, WordCounts> words) implements ShardQuestion.Answer {
    /** How many documents a shard has, and how many of them and of their words are in a field. */
    public record FieldCounts(long maxDoc, long documents, long occurrences, long postings) {
        FieldCounts plus(FieldCounts other) {
            return new FieldCounts(
                    maxDoc + other.maxDoc,
                    documents + other.documents,
                    occurrences + other.occurrences,
                    postings + other.postings);
        }
    }

    /** A term. */
    public record Word(String field, BytesRef bytes) {}

    /** In how many documents a term is, and how often in all. */
    public record WordCounts(long documents, long occurrences) {
        WordCounts plus(WordCounts other) {
            return new WordCounts(documents + other.documents, occurrences + other.occurrences);
        }
    }

    public static TermCensus sum(List<TermCensus> shards) {
        TermCensus sum = new TermCensus(new HashMap<>(), new HashMap<>());
        for (TermCensus shard : shards) {
            shard.fields.forEach((field, counts) -> sum.fields.merge(field, counts, FieldCounts::plus));
            shard.words.forEach((word, counts) -> sum.words.merge(word, counts, WordCounts::plus));
        }
        return sum;
    }

    /** Notes the statistics that scoring the queries asks one shard for. */
    static TermCensus take(IndexSearcher shard, List<Query> queries) throws IOException {
        TermCensus census = new TermCensus(new HashMap<>(), new HashMap<>());
        IndexSearcher recorder = new IndexSearcher(shard.getIndexReader()) {
            @Override
            public TermStatistics termStatistics(Term term, int documents, long occurrences) throws IOException {
                census.words.put(
                        new Word(term.field(), BytesRef.deepCopyOf(term.bytes())),
                        new WordCounts(documents, occurrences));
                return super.termStatistics(term, documents, occurrences);
            }

            @Override
            public @Nullable CollectionStatistics collectionStatistics(String field) throws IOException {
                CollectionStatistics own = super.collectionStatistics(field);
                if (own != null) {
                    census.fields.put(
                            field,
                            new FieldCounts(own.maxDoc(), own.docCount(), own.sumTotalTermFreq(), own.sumDocFreq()));
                }
                return own;
            }
        };
        recorder.setQueryCache(null);
        recorder.setSimilarity(shard.getSimilarity());
        for (Query query : queries) {
            recorder.createWeight(recorder.rewrite(query), ScoreMode.COMPLETE, 1);
        }
        return census;
    }

    /** A searcher that scores with these statistics. */
    IndexSearcher searcher(IndexReader reader) {
        return new IndexSearcher(reader) {
            @Override
            public TermStatistics termStatistics(Term term, int documents, long occurrences) {
                return statisticsOf(term, documents, occurrences);
            }

            @Override
            public @Nullable CollectionStatistics collectionStatistics(String field) throws IOException {
                return statisticsOf(field, super.collectionStatistics(field));
            }
        };
    }

    /** The same, and it times the queries. */
    QueryProfilerIndexSearcher profilingSearcher(IndexReader reader) {
        return new QueryProfilerIndexSearcher(reader) {
            @Override
            public TermStatistics termStatistics(Term term, int documents, long occurrences) {
                return statisticsOf(term, documents, occurrences);
            }

            @Override
            public @Nullable CollectionStatistics collectionStatistics(String field) throws IOException {
                return statisticsOf(field, super.collectionStatistics(field));
            }
        };
    }

    private TermStatistics statisticsOf(Term term, int documents, long occurrences) {
        WordCounts counts =
                words.getOrDefault(new Word(term.field(), term.bytes()), new WordCounts(documents, occurrences));
        return new TermStatistics(term.bytes(), counts.documents, counts.occurrences);
    }

    private @Nullable CollectionStatistics statisticsOf(String field, @Nullable CollectionStatistics own) {
        FieldCounts counts = fields.get(field);
        return counts == null
                ? own
                : new CollectionStatistics(field, counts.maxDoc, counts.documents, counts.occurrences, counts.postings);
    }
}
