package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.blobs.BlobStore;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots in a store. A snapshot exists from the moment that its {@code .info} does, and that blob is written last
 * and removed first. Every other blob is garbage unless an existing snapshot lists it. So a snapshot or a deletion that
 * is cut short leaves only garbage. {@link SweepLog} keeps a sweep from removing what a new snapshot counts on.
 */
public final class Repository {
    static final String BLOBS = "blobs/";

    private static final int FORMAT = 1;
    private static final String MARKER = "larch-repository.json";
    private static final String ELASTICSEARCH_MARKER = "index.latest";
    private static final String SNAPSHOTS = "snapshots/";
    private static final String INFO = ".info";
    private static final String CONTENTS = ".contents";

    private final RepositorySettings settings;
    private final BlobStore store;
    private final Metadata metadata;
    private final SweepLog sweeps;

    /** What a sweep removed. */
    public record Swept(long blobs, long bytes) {}

    /** The leave to count on the blobs that are in the repository. It lapses when a sweep begins. */
    public record Pass(long generation) {}

    private Repository(RepositorySettings settings, BlobStore store) {
        this.settings = settings;
        this.store = store;
        this.metadata = new Metadata(settings.name(), store);
        this.sweeps = new SweepLog(metadata);
    }

    /**
     * Refuses a store that holds another format. Only the master {@code founds} a repository in a store that has none; on
     * another node such a store is a share that is not mounted.
     */
    public static Repository open(RepositorySettings settings, BlobStore store, boolean founds) {
        Repository repository = new Repository(settings, store);
        try {
            repository.checkFormat(founds);
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot use [" + store + "]: " + failure.getMessage(), failure);
        }
        return repository;
    }

    private void checkFormat(boolean founds) throws IOException {
        if (!metadata.has(MARKER)) {
            if (metadata.has(ELASTICSEARCH_MARKER)) {
                throw RepositorySettings.refused(
                        settings.name(),
                        "the folder holds an Elasticsearch repository, which Larch cannot read; reindex from remote instead");
            }
            if (!founds) {
                throw metadata.error(
                        "this node finds no repository in [" + store + "]; is the folder shared with the master?");
            }
            if (settings.readOnly() || store.putIfAbsent(MARKER, JsonText.bytes(JsonObject.of("format", FORMAT)))) {
                return;
            }
        }
        int format = storedFormat();
        if (format != FORMAT) {
            throw RepositorySettings.refused(
                    settings.name(),
                    "the repository has format [" + format + "], and this version of Larch reads [" + FORMAT + "]");
        }
    }

    private int storedFormat() throws IOException {
        try (InputStream marker = store.get(MARKER)) {
            return JsonText.parseObject(marker.readAllBytes()).fields(MARKER).integer("format", 0);
        } catch (LarchException malformed) {
            throw new IOException("[" + MARKER + "] is damaged: " + malformed.getMessage(), malformed);
        }
    }

    public RepositorySettings settings() {
        return settings;
    }

    BlobStore store() {
        return store;
    }

    /** The finished snapshots, the oldest first. A damaged one is listed as failed, under its UUID. */
    public List<SnapshotInfo> list() {
        List<SnapshotInfo> infos = new ArrayList<>();
        for (String uuid : uuidsIfAny()) {
            try {
                SnapshotInfo info = SnapshotInfo.parse(metadata.read(key(uuid, INFO)));
                if (metadata.has(key(uuid, CONTENTS))) {
                    infos.add(info);
                } else if (exists(uuid)) {
                    infos.add(info.failed("[" + key(uuid, CONTENTS) + "] is missing", info.endMillis()));
                }
            } catch (LarchException failure) {
                if (exists(uuid)) {
                    infos.add(SnapshotInfo.unreadable(uuid, failure.reason()));
                }
            }
        }
        infos.sort(Comparator.comparingLong(SnapshotInfo::startMillis).thenComparing(SnapshotInfo::name));
        return infos;
    }

    public @Nullable SnapshotInfo find(String name) {
        return list().stream()
                .filter(info -> info.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    public boolean exists(String uuid) {
        return metadata.has(key(uuid, INFO));
    }

    public SnapshotContents contents(String uuid) {
        return SnapshotContents.parse(metadata.read(key(uuid, CONTENTS)));
    }

    /** To be called before a new snapshot looks for any blob. It finishes or calls off a sweep that has not ended. */
    public Pass admit() {
        return new Pass(sweeps.settle(this::erase));
    }

    /** Makes a snapshot exist, durably. It fails if the pass has lapsed, or the snapshot was recorded as failed. */
    public void commit(Pass pass, SnapshotInfo info, SnapshotContents contents) {
        if (!metadata.writeIfAbsent(key(info.uuid(), CONTENTS), contents.toJson()) || !publish(pass, info)) {
            throw metadata.error("snapshot [" + info.name() + "] was given up for lost while it was being taken");
        }
    }

    /** Lists a snapshot as failed, unless whoever was taking it has just finished. */
    public void recordFailure(SnapshotInfo failed) {
        Pass pass = admit();
        metadata.writeIfAbsent(key(failed.uuid(), CONTENTS), SnapshotContents.EMPTY.toJson());
        publish(pass, failed);
    }

    /** A sweep announces itself before it lists the snapshots. So either it sees this one, or this one sees the sweep. */
    private boolean publish(Pass pass, SnapshotInfo info) {
        if (!isValid(pass)) {
            throw lapsed(info);
        }
        if (!metadata.writeIfAbsent(key(info.uuid(), INFO), info.toJson())) {
            return false;
        }
        if (!isValid(pass)) {
            remove(info.uuid());
            throw lapsed(info);
        }
        return true;
    }

    private boolean isValid(Pass pass) {
        return sweeps.generation() == pass.generation();
    }

    private LarchException lapsed(SnapshotInfo info) {
        return metadata.error("another master or cluster removed files while snapshot [" + info.name()
                + "] was being taken; take it again");
    }

    public void remove(String uuid) {
        metadata.delete(List.of(key(uuid, INFO)));
    }

    /**
     * Removes the garbage. A snapshot that is being taken meanwhile fails. If any snapshot cannot be read, nothing is
     * removed.
     */
    public Swept sweep() {
        long announced = sweeps.announce(this::erase);
        List<BlobStore.Listed> garbage = garbage();
        sweeps.carryOut(announced, garbage.stream().map(BlobStore.Listed::key).toList(), this::erase);
        return new Swept(
                garbage.size(),
                garbage.stream().mapToLong(BlobStore.Listed::length).sum());
    }

    private List<BlobStore.Listed> garbage() {
        List<BlobStore.Listed> blobs = metadata.list(BLOBS);
        List<BlobStore.Listed> snapshots = metadata.list(SNAPSHOTS);
        Set<String> needed = new HashSet<>();
        for (String uuid : uuidsIn(snapshots)) {
            needed.add(key(uuid, INFO));
            needed.add(key(uuid, CONTENTS));
            filesOf(uuid).shards().values().stream()
                    .flatMap(List::stream)
                    .flatMap(shard -> shard.files().stream())
                    .flatMap(stored -> stored.parts().stream())
                    .forEach(part -> needed.add(BLOBS + part));
        }
        return Stream.concat(snapshots.stream(), blobs.stream())
                .filter(blob -> !needed.contains(blob.key()))
                .toList();
    }

    /** A sweep may have taken the list of a snapshot that it made fail. Any other missing list is damage. */
    private SnapshotContents filesOf(String uuid) {
        boolean unlisted = !metadata.has(key(uuid, CONTENTS))
                && SnapshotInfo.parse(metadata.read(key(uuid, INFO))).state() == SnapshotInfo.State.FAILED;
        return unlisted ? SnapshotContents.EMPTY : contents(uuid);
    }

    /** The lists go first, so that no snapshot ever has its list of files but not the files. */
    private void erase(List<String> keys) {
        metadata.delete(keys.stream().filter(key -> key.startsWith(SNAPSHOTS)).toList());
        metadata.delete(keys.stream().filter(key -> key.startsWith(BLOBS)).toList());
    }

    /** A read-only repository may be registered before its store exists. */
    private List<String> uuidsIfAny() {
        return metadata.has(MARKER) || !settings.readOnly() ? uuidsIn(metadata.list(SNAPSHOTS)) : List.of();
    }

    private static List<String> uuidsIn(List<BlobStore.Listed> snapshots) {
        return snapshots.stream()
                .map(BlobStore.Listed::key)
                .filter(key -> key.endsWith(INFO) && key.lastIndexOf('/') < SNAPSHOTS.length())
                .map(key -> key.substring(SNAPSHOTS.length(), key.length() - INFO.length()))
                .toList();
    }

    private String key(String uuid, String suffix) {
        if (uuid.contains("/") || uuid.contains("\\")) {
            throw metadata.error("malformed snapshot id [" + uuid + suffix + "]");
        }
        return SNAPSHOTS + uuid + suffix;
    }
}
