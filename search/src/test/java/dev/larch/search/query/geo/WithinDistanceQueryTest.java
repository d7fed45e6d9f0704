package dev.larch.search.query.geo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.index.geo.GeoPoint;
import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

class WithinDistanceQueryTest {
    private static final int DOCUMENTS = 4000;

    @Property(tries = 8)
    void matchesWhatLuceneMatchesAloneAndBehindARareTerm(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
            for (int number = 0; number < DOCUMENTS; number++) {
                writer.addDocument(document(random));
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                IndexSearcher searcher = new IndexSearcher(reader);
                searcher.setQueryCache(null);
                for (int round = 0; round < 60; round++) {
                    GeoPoint center = point(random);
                    double meters = Math.pow(10, 4 + random.nextDouble(3.5));
                    Query ours = new WithinDistanceQuery("place", true, center, meters);
                    Query lucene = LatLonPoint.newDistanceQuery("place", center.lat(), center.lon(), meters);
                    Query rare = new TermQuery(new Term("tag", "7"));
                    assertThat(hits(searcher, ours)).isEqualTo(hits(searcher, lucene));
                    assertThat(hits(searcher, LuceneQueries.filtered(rare, ours)))
                            .isEqualTo(hits(searcher, LuceneQueries.filtered(rare, lucene)));
                }
            }
        }
    }

    private static List<IndexableField> document(Random random) {
        List<IndexableField> fields = new ArrayList<>();
        fields.add(new StringField(
                "tag", Integer.toString(random.nextInt(100)), org.apache.lucene.document.Field.Store.NO));
        for (int left = random.nextInt(3); left > 0; left--) {
            GeoPoint point = point(random);
            fields.add(new LatLonPoint("place", point.lat(), point.lon()));
            fields.add(new LatLonDocValuesField("place", point.lat(), point.lon()));
        }
        return fields;
    }

    /** Anywhere, but often at a pole or on the date line. */
    private static GeoPoint point(Random random) {
        return new GeoPoint(
                Math.clamp(random.nextDouble(-95, 95), -90, 90), Math.clamp(random.nextDouble(-190, 190), -180, 180));
    }

    private static List<Integer> hits(IndexSearcher searcher, Query query) throws IOException {
        return Stream.of(searcher.search(query, DOCUMENTS, Sort.INDEXORDER).scoreDocs)
                .map(hit -> hit.doc)
                .toList();
    }
}
