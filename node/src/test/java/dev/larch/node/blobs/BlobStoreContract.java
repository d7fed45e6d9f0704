package dev.larch.node.blobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every {@link BlobStore} does. The test of each store extends this. */
public abstract class BlobStoreContract {
    private static final int WRITERS = 6;

    /** A store that is empty when the test begins. Each call gives another node's view of the same blobs. */
    protected abstract BlobStore store();

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    private void put(String key, String text) throws IOException {
        store().put(key, stream(text), text.length());
    }

    private String read(String key) throws IOException {
        try (InputStream blob = store().get(key)) {
            return new String(blob.readAllBytes(), UTF_8);
        }
    }

    @Test
    void aBlobReadsBackAndCanBeReplaced() throws IOException {
        put("a/b/c", "first");
        put("a/empty", "");
        assertThat(read("a/b/c")).isEqualTo("first");
        assertThat(read("a/empty")).isEmpty();
        put("a/b/c", "next");
        assertThat(read("a/b/c")).isEqualTo("next");
        assertThatThrownBy(() -> read("a/b/d")).isInstanceOf(NoSuchFileException.class);
    }

    @Test
    void aPutTakesOnlyItsLengthFromTheStream() throws IOException {
        String large = "x".repeat(200_000);
        InputStream both = stream(large + "tail");
        store().put("a/one", both, large.length());
        store().put("a/two", both, 4);
        assertThat(read("a/one")).isEqualTo(large);
        assertThat(read("a/two")).isEqualTo("tail");
    }

    @Test
    void aPutThatFailsLeavesWhatWasThere() throws IOException {
        put("a/kept", "old");
        InputStream breaking = new InputStream() {
            @Override
            public int read() {
                throw new IllegalStateException("stopped");
            }
        };
        assertThatThrownBy(() -> store().put("a/kept", new SequenceInputStream(stream("ne"), breaking), 3))
                .hasMessage("stopped");
        assertThatThrownBy(() -> store().put("a/short", stream("ne"), 3)).isInstanceOf(IOException.class);
        assertThat(read("a/kept")).isEqualTo("old");
        assertThat(store().list("a/")).containsExactly(new BlobStore.Listed("a/kept", 3));
    }

    @Test
    void aListingHasWhatIsBelowItsPrefixInOrder() throws IOException {
        for (String key : List.of("a/z", "a/b/c", "ab/c", "a/b.d", "top")) {
            put(key, key);
        }
        assertThat(store().list("a/"))
                .containsExactly(
                        new BlobStore.Listed("a/b.d", 5),
                        new BlobStore.Listed("a/b/c", 5),
                        new BlobStore.Listed("a/z", 3));
        assertThat(store().list("nothing/")).isEmpty();
    }

    @Test
    void aDeletedKeyIsFreeAgain() throws IOException {
        put("a/b/gone", "1");
        put("a/kept", "2");
        store().delete(List.of("a/b/gone", "a/never", "never/was"));
        assertThat(store().list("a/")).containsExactly(new BlobStore.Listed("a/kept", 1));
        assertThat(store().putIfAbsent("a/b/gone", new byte[2])).isTrue();
        assertThat(store().putIfAbsent("a/kept", new byte[2])).isFalse();
        assertThat(read("a/kept")).isEqualTo("2");
    }

    @Test
    void ofSeveralWhoClaimAKeyExactlyOneGetsIt() throws IOException, InterruptedException, ExecutionException {
        try (ExecutorService writers = Executors.newFixedThreadPool(WRITERS)) {
            for (int round = 0; round < 10; round++) {
                String key = "claims/" + round + "/key";
                List<Callable<String>> claims = IntStream.range(0, WRITERS)
                        .mapToObj(Integer::toString)
                        .<Callable<String>>map(name -> () -> store().putIfAbsent(key, name.getBytes(UTF_8)) ? name : "")
                        .toList();
                List<String> outcomes = new ArrayList<>();
                for (Future<String> claim : writers.invokeAll(claims)) {
                    outcomes.add(claim.get());
                }
                assertThat(outcomes).filteredOn(name -> !name.isEmpty()).containsExactly(read(key));
            }
        }
    }
}
