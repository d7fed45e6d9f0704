package dev.larch.node.snapshots.repository;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a repository. A snapshot exists from the moment that its {@code .info} file does, and that file is
 * written last and removed first. Every other file is either complete or has a draft's name, and is garbage unless an
 * existing snapshot lists it. So a snapshot or a deletion that is cut short leaves only garbage.
 */
public record RepositoryFolder(RepositorySettings settings) {
    private static final int FORMAT = 1;
    private static final String MARKER = "larch-repository.json";
    private static final String INFO = ".info";
    private static final String CONTENTS = ".contents";

    /** What a sweep removed. */
    public record Swept(long blobs, long bytes) {}

    /**
     * Refuses a folder that holds another format. Only the master {@code founds} a repository in a folder that has none; on
     * another node such a folder is a share that is not mounted.
     */
    public RepositoryFolder open(boolean founds) {
        Path marker = settings.location().resolve(MARKER);
        JsonObject found = DurableFiles.readJson(marker);
        if (found == null && Files.exists(settings.location().resolve("index.latest"))) {
            throw RepositorySettings.refused(
                    settings.name(),
                    "the folder holds an Elasticsearch repository, which Larch cannot read; reindex from remote instead");
        }
        if (found == null && !founds) {
            throw ErrorCode.REPOSITORY.error("[" + settings.name() + "] this node finds no repository in ["
                    + settings.location() + "]; is the folder shared with the master?");
        }
        if (found == null && !settings.readOnly()) {
            DurableFiles.replace(marker, JsonText.bytes(JsonObject.of("format", FORMAT)));
        }
        int format = found == null ? FORMAT : found.fields(MARKER).integer("format", 0);
        if (format != FORMAT) {
            throw RepositorySettings.refused(
                    settings.name(),
                    "the repository has format [" + format + "], and this version of Larch reads [" + FORMAT + "]");
        }
        return this;
    }

    Path blobs() {
        return settings.location().resolve("blobs");
    }

    private Path snapshots() {
        return settings.location().resolve("snapshots");
    }

    /** The finished snapshots, the oldest first. A damaged one is listed as failed, under its UUID. */
    public List<SnapshotInfo> list() {
        List<SnapshotInfo> infos = new ArrayList<>();
        for (String uuid : uuids()) {
            try {
                infos.add(SnapshotInfo.parse(read(uuid + INFO)));
            } catch (LarchException failure) {
                if (exists(uuid)) {
                    infos.add(new SnapshotInfo(
                            uuid,
                            uuid,
                            SnapshotInfo.State.FAILED,
                            List.of(),
                            false,
                            0,
                            0,
                            0,
                            List.of(),
                            failure.reason(),
                            null));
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
        return Files.exists(file(uuid + INFO));
    }

    public SnapshotContents contents(String uuid) {
        return SnapshotContents.parse(read(uuid + CONTENTS));
    }

    /** Makes a snapshot exist, durably. The caller has held a shared lock since before it looked for any blob. */
    public void commit(SnapshotInfo info, SnapshotContents contents) {
        write(info.uuid() + CONTENTS, contents.toJson());
        write(info.uuid() + INFO, info.toJson());
    }

    public void remove(String uuid) {
        DurableFiles.deleteDurably(file(uuid + INFO));
    }

    /** Removes the garbage. The caller holds the exclusive lock. If any snapshot cannot be read, nothing is removed. */
    public Swept sweep() {
        Set<Path> needed = new HashSet<>();
        for (String uuid : uuids()) {
            needed.add(file(uuid + INFO));
            needed.add(file(uuid + CONTENTS));
            contents(uuid).shards().values().stream()
                    .flatMap(List::stream)
                    .flatMap(shard -> shard.files().stream())
                    .flatMap(stored -> stored.parts().stream())
                    .forEach(part -> needed.add(blobs().resolve(part)));
        }
        long count = 0;
        long bytes = 0;
        for (Path path :
                Stream.of(blobs(), snapshots()).flatMap(this::deepestFirst).toList()) {
            long length = path.toFile().length();
            boolean isFile = !Files.isDirectory(path);
            // Deleting fails for a folder that still holds something.
            if (!needed.contains(path) && path.toFile().delete() && isFile) {
                count++;
                bytes += length;
            }
        }
        return new Swept(count, bytes);
    }

    private Stream<Path> deepestFirst(Path folder) {
        if (!Files.exists(folder)) {
            return Stream.empty();
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.toList().reversed().stream();
        } catch (IOException failure) {
            throw failure("cannot list [" + folder + "]", failure);
        }
    }

    /** A folder that cannot be listed must not look empty, or a sweep would take every blob for garbage. */
    private List<String> uuids() {
        try (Stream<Path> files = Files.list(snapshots())) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.endsWith(INFO))
                    .map(name -> name.substring(0, name.length() - INFO.length()))
                    .toList();
        } catch (NoSuchFileException _) {
            return List.of();
        } catch (IOException failure) {
            throw failure("cannot list the snapshots", failure);
        }
    }

    private Path file(String name) {
        if (name.contains("/") || name.contains("\\")) {
            throw ErrorCode.REPOSITORY.error("[" + settings.name() + "] malformed snapshot id [" + name + "]");
        }
        return snapshots().resolve(name);
    }

    /** The files are JSON in gzip, whose trailer is their checksum. */
    private JsonObject read(String name) {
        try (InputStream file = Files.newInputStream(file(name));
                InputStream input = new GZIPInputStream(file)) {
            return JsonText.parseObject(input.readAllBytes());
        } catch (IOException failure) {
            throw failure("[snapshots/" + name + "] is missing or damaged", failure);
        }
    }

    private void write(String name, JsonObject json) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream output = new GZIPOutputStream(bytes)) {
            output.write(JsonText.bytes(json));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        DurableFiles.replace(file(name), bytes.toByteArray());
    }

    private LarchException failure(String reason, IOException cause) {
        return ErrorCode.REPOSITORY.error("[" + settings.name() + "] " + reason, cause);
    }
}
