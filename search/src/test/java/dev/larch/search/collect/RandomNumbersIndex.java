package dev.larch.search.collect;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;

/** An index of several segments with deletions, whose documents have a {@code number}, a {@code group} and a tag. */
final class RandomNumbersIndex implements AutoCloseable {
    private static final long[] EXTREMES = {Long.MIN_VALUE, Long.MAX_VALUE};

    private final Directory directory = new ByteBuffersDirectory();
    private final DirectoryReader reader;

    RandomNumbersIndex(Random random, int documents) throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setMergePolicy(NoMergePolicy.INSTANCE);
        boolean rising = random.nextBoolean();
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (int id = 0; id < documents; id++) {
                long number = rising ? id / 3 + random.nextInt(50) : random.nextInt(-500, 500);
                writer.addDocument(List.of(
                        new StringField("tag", "tag" + random.nextInt(8), Field.Store.NO),
                        SortedNumericDocValuesField.indexedField(
                                "number", random.nextInt(5000) == 0 ? EXTREMES[random.nextInt(2)] : number),
                        new LongPoint("point", number),
                        SortedNumericDocValuesField.indexedField("point", number),
                        new NumericDocValuesField("group", random.nextInt(40))));
                if (random.nextInt(documents / 3) == 0) {
                    writer.flush();
                }
            }
            writer.deleteDocuments(new Term("tag", "tag7"));
        }
        reader = DirectoryReader.open(directory);
    }

    IndexSearcher searcher() {
        return new IndexSearcher(reader);
    }

    static Query someQuery(Random random) {
        long from = random.nextInt(-500, 3000);
        return switch (random.nextInt(3)) {
            case 0 -> MatchAllDocsQuery.INSTANCE;
            case 1 -> new TermQuery(new Term("tag", "tag" + random.nextInt(9)));
            default -> LongPoint.newRangeQuery("point", from, from + random.nextInt(3000));
        };
    }

    static Sort byNumber(boolean descending) {
        return new Sort(new SortedNumericSortField("number", SortField.Type.LONG, descending));
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(reader, directory);
    }
}
