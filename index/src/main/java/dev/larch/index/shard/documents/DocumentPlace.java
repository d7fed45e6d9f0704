package dev.larch.index.shard.documents;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.util.BytesRef;

/**
 * Where a version check found the one Lucene document of a key.
 *
 * @param document its number in the segment
 * @param searched the names of all segments that the shard had then
 */
public record DocumentPlace(BytesRef key, String segment, int document, Set<String> searched) {

    /** Gives places in one reader of a shard. */
    public static final class Locator {

        private final List<LeafReaderContext> leaves;
        private final Set<String> names = new HashSet<>();

        public Locator(IndexReader reader) {
            leaves = reader.leaves();
            leaves.forEach(leaf -> names.add(segmentOf(leaf).name));
        }

        public DocumentPlace placeOf(BytesRef key, int document) {
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(document, leaves));
            return new DocumentPlace(key, segmentOf(leaf).name, document - leaf.docBase, names);
        }
    }

    public static SegmentInfo segmentOf(LeafReaderContext leaf) {
        return ((SegmentReader) FilterLeafReader.unwrap(leaf.reader())).getSegmentInfo().info;
    }
}
