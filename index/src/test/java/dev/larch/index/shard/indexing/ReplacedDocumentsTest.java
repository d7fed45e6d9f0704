package dev.larch.index.shard.indexing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.DocumentFinder;
import dev.larch.index.shard.documents.DocumentPlace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReplacedDocumentsTest {

    private final Directory directory = new ByteBuffersDirectory();
    private IndexWriter writer;

    enum Merge {
        NEVER,
        BEFORE_THE_WRITE,
        AFTER_THE_WRITE
    }

    @BeforeEach
    void writeThreeSegments() throws IOException {
        writer = new IndexWriter(directory, new IndexWriterConfig().setMaxFullFlushMergeWaitMillis(0));
        for (String ids : List.of("ab", "cd", "ef")) {
            for (String id : ids.split("")) {
                writer.addDocument(document(id, "old"));
            }
            writer.flush();
        }
    }

    @AfterEach
    void close() throws IOException {
        IOUtils.close(writer, directory);
    }

    @ParameterizedTest
    @EnumSource(Merge.class)
    void deletesTheOldVersionsWhereverAMergeHasPutThem(Merge merge) throws IOException {
        Query replaced = locate("f", "a", "e");
        if (merge == Merge.BEFORE_THE_WRITE) {
            writer.deleteDocuments(new Term(MetaFields.ID, "b"));
            writer.forceMerge(1);
        }
        writer.updateDocuments(replaced, List.of(document("a", "new"), document("f", "new")));
        if (merge != Merge.BEFORE_THE_WRITE) {
            writer.deleteDocuments(new Term(MetaFields.ID, "b"));
        }
        if (merge == Merge.AFTER_THE_WRITE) {
            writer.forceMerge(1);
        }
        assertThat(liveDocuments()).containsExactlyInAnyOrder("a new", "c old", "d old", "f new");
    }

    @Test
    void leavesASegmentThatWasFlushedSinceAlone() throws IOException {
        Query replaced = locate("a");
        writer.addDocument(document("g", "new"));
        writer.flush();
        writer.deleteDocuments(replaced);
        assertThat(liveDocuments()).containsExactlyInAnyOrder("b old", "c old", "d old", "e old", "f old", "g new");
    }

    private Query locate(String... ids) throws IOException {
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
            DocumentPlace.Locator locator = new DocumentPlace.Locator(reader);
            List<DocumentPlace> places = new ArrayList<>();
            for (String id : ids) {
                BytesRef key = new BytesRef(id);
                places.add(locator.placeOf(key, new DocumentFinder(reader).find(key)));
            }
            return new ReplacedDocuments(places);
        }
    }

    private List<String> liveDocuments() throws IOException {
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
            List<String> found = new ArrayList<>();
            for (ScoreDoc hit : new IndexSearcher(reader).search(MatchAllDocsQuery.INSTANCE, 100).scoreDocs) {
                found.add(reader.storedFields().document(hit.doc).get("state"));
            }
            return found;
        }
    }

    private static List<IndexableField> document(String id, String state) {
        return List.of(new StringField(MetaFields.ID, id, Field.Store.NO), new StoredField("state", id + " " + state));
    }
}
