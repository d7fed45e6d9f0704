package dev.larch.search.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.index.mapping.value.ReaderCache;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BitSet;
import org.junit.jupiter.api.Test;

/** The bounds and lifetimes of what searches keep. */
class SearchCachesTest {
    private static final Query FILTER = new TermQuery(new Term("kind", "parent"));

    private static DirectoryReader oneDocument() throws IOException {
        Directory directory = new ByteBuffersDirectory();
        try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
            writer.addDocument(List.of(new StringField("kind", "parent", Field.Store.NO)));
        }
        return DirectoryReader.open(directory);
    }

    @Test
    void aBitSetIsBuiltOnceForEachNode() throws IOException {
        try (DirectoryReader reader = oneDocument()) {
            LeafReaderContext leaf = reader.leaves().getFirst();
            BitSets node = new SearchCaches().bitSets();
            BitSet first = node.of(FILTER).getBitSet(leaf);
            assertThat(first.cardinality()).isOne();
            assertThat(node.of(FILTER).getBitSet(leaf)).isSameAs(first);
            assertThat(new SearchCaches().bitSets().of(FILTER).getBitSet(leaf)).isNotSameAs(first);
            assertThat(node.of(new TermQuery(new Term("kind", "none"))).getBitSet(leaf))
                    .isNull();
        }
    }

    @Test
    void bitSetsAreKeptForAThousandFilters() throws IOException {
        try (DirectoryReader reader = oneDocument()) {
            LeafReaderContext leaf = reader.leaves().getFirst();
            BitSets node = new BitSets();
            Map<Query, BitSet> built = new HashMap<>();
            for (int boost = 2; boost < 1502; boost++) {
                Query filter = new BoostQuery(FILTER, boost);
                built.put(filter, node.of(filter).getBitSet(leaf));
            }
            int kept = 0;
            for (Map.Entry<Query, BitSet> earlier : built.entrySet()) {
                kept += node.of(earlier.getKey()).getBitSet(leaf) == earlier.getValue() ? 1 : 0;
            }
            assertThat(kept).isBetween(1, 1000);
        }
    }

    @Test
    void valuesGoWhenTheirSegmentCloses() throws IOException {
        ReaderCache<String, String> values = new ReaderCache<>();
        try (DirectoryReader reader = oneDocument()) {
            values.of(reader.leaves().getFirst().reader().getCoreCacheHelper()).put("field", "value");
            assertThat(values.all()).hasSize(1);
        }
        assertThat(values.all()).isEmpty();
    }

    @Test
    void aClosedSegmentLeavesItsRoomToOthers() throws IOException {
        SegmentCache cache = new SegmentCache(10_000);
        for (int round = 0; round < 20; round++) {
            try (DirectoryReader reader = oneDocument()) {
                for (int field = 0; field < 4; field++) {
                    keepColumn(cache, reader, "f" + field);
                }
                assertThat(cache.bytesByField(reader)).hasSize(4);
            }
        }
    }

    @Test
    void entriesThatGrowStayWithinTheLimit() throws IOException {
        SegmentCache cache = new SegmentCache(10_000);
        try (DirectoryReader reader = oneDocument()) {
            for (int field = 0; field < 20; field++) {
                keepColumn(cache, reader, "f" + field);
                SegmentCache.Entry ranked =
                        cache.entry(reader.leaves().getFirst().reader(), "ranked");
                ranked.keepRank(field, 0);
                assertThat(cache.bytesByField(reader).values().stream()
                                .mapToLong(Long::longValue)
                                .sum())
                        .isBetween(1L, 10_000L);
            }
            cache.clear(reader, field -> field.startsWith("f"));
            assertThat(cache.bytesByField(reader).keySet()).isSubsetOf("ranked");
        }
    }

    private static void keepColumn(SegmentCache cache, DirectoryReader reader, String field) {
        cache.entry(reader.leaves().getFirst().reader(), field)
                .keepColumn(new PackedColumn(0, new byte[2000], false), 2000);
    }
}
