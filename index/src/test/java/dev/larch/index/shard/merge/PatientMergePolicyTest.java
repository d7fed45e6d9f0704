package dev.larch.index.shard.merge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

class PatientMergePolicyTest {
    @Test
    void waitsOutABurstOfDeletesAndThenReclaimsThem() throws IOException {
        AtomicLong nanos = new AtomicLong();
        AtomicInteger reminders = new AtomicInteger();
        IndexWriterConfig config = new IndexWriterConfig()
                .setMergeScheduler(new SerialMergeScheduler())
                .setMaxFullFlushMergeWaitMillis(0)
                .setMergePolicy(
                        new PatientMergePolicy(new TieredMergePolicy(), nanos::get, reminders::incrementAndGet));
        try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
            for (int number = 0; number < 20_000; number++) {
                writer.addDocument(List.of(new LongPoint("n", number)));
            }
            writer.commit();
            writer.maybeMerge();
            writer.deleteDocuments(LongPoint.newRangeQuery("n", 0, 14_999));
            writer.commit();
            writer.maybeMerge();
            assertThat(writer.getDocStats().maxDoc).isEqualTo(20_000);
            assertThat(reminders).hasValue(1);
            nanos.addAndGet(PatientMergePolicy.PAUSE.toNanos());
            writer.maybeMerge();
            assertThat(writer.getDocStats().maxDoc).isEqualTo(5000);
        }
    }
}
