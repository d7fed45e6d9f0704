package dev.larch.cluster.replication;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.RecoveryProgress;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Throttle;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.files.Directories;
import dev.larch.index.shard.Shard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills a shard's folder with another copy's Lucene commit. Files that are here already, and whole, are kept. */
final class CommitFetcher {
    private static final Logger LOG = LoggerFactory.getLogger(CommitFetcher.class);
    private static final Pattern FILE_NAME = Pattern.compile("\\w[\\w.-]*");

    private final NodeCalls calls;
    private final ClusterService service;

    /** All shards share the allowed rate. */
    private final Throttle throttle;

    CommitFetcher(NodeCalls calls, ClusterService service) {
        this.calls = calls;
        this.service = service;
        this.throttle = new Throttle(calls.scheduler());
    }

    /** Returns false if the source could not serve the files. It throws if they cannot be stored or arrive damaged. */
    boolean fetch(CopySlot slot, GroupMember member, String source, RecoveryProgress progress) {
        progress.from(source);
        CommitOffers.Offer offer =
                ask(source, new CommitOffers.Hold(slot.id(), member.identity().id()));
        if (offer == null) {
            return false;
        }
        Path folder = Shard.indexFolder(slot.folder());
        try {
            member.forgetData();
            List<CommitOffers.OfferedFile> missing = slot.disk().call(() -> clearAllButReusable(folder, offer));
            offer.files().forEach(file -> progress.addFile(file.name(), file.length(), !missing.contains(file)));
            for (CommitOffers.OfferedFile file : missing) {
                if (!download(source, offer.id(), file, folder, progress)) {
                    return false;
                }
            }
            slot.disk().call(() -> verifyAndSync(folder, missing));
            member.recordData(offer.covered(), offer.position());
            return true;
        } catch (IOException failure) {
            throw ErrorCode.RECOVERY_FAILED.error("cannot store the files of " + slot.id(), failure);
        } finally {
            calls.send(source, new CommitOffers.LetGo(offer.id()));
        }
    }

    private <R> @Nullable R ask(String source, Call<R> call) {
        RequestScope.current().cancellation().throwIfCancelled();
        try {
            return calls.on(source, call);
        } catch (LarchException failure) {
            LOG.debug("Node {} did not answer {}", source, call, failure);
            return null;
        }
    }

    private static List<CommitOffers.OfferedFile> clearAllButReusable(Path folder, CommitOffers.Offer offer)
            throws IOException {
        DurableFiles.createFolder(folder);
        List<CommitOffers.OfferedFile> missing = new ArrayList<>();
        try (Directory directory = Directories.open(folder)) {
            Set<String> unwanted = new HashSet<>(List.of(directory.listAll()));
            for (CommitOffers.OfferedFile file : offer.files()) {
                if (!FILE_NAME.matcher(file.name()).matches()) {
                    throw new IOException("[" + file.name() + "] is not the name of a Lucene file");
                }
                if (unwanted.contains(file.name()) && isWhole(directory, file)) {
                    unwanted.remove(file.name());
                    directory.sync(List.of(file.name()));
                } else {
                    missing.add(file);
                }
            }
            IOUtils.deleteFiles(directory, unwanted);
        }
        return missing;
    }

    private boolean download(
            String source, String offer, CommitOffers.OfferedFile file, Path folder, RecoveryProgress progress)
            throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(file.name()))) {
            long offset = 0;
            while (offset < file.length()) {
                byte[] chunk = ask(source, new CommitOffers.Read(offer, file.name(), offset));
                if (chunk == null || chunk.length == 0) {
                    return false;
                }
                out.write(chunk);
                offset += chunk.length;
                progress.addBytes(file.name(), chunk.length);
                long bytesPerSecond = ClusterSettings.RECOVERY_RATE.get(service.settings());
                progress.addThrottled(throttle.pause(chunk.length, bytesPerSecond, () -> {}));
            }
        }
        return true;
    }

    private static boolean verifyAndSync(Path folder, List<CommitOffers.OfferedFile> files) throws IOException {
        try (Directory directory = Directories.open(folder)) {
            for (CommitOffers.OfferedFile file : files) {
                if (!isWhole(directory, file)) {
                    throw ErrorCode.CORRUPT_INDEX.error("the other copy's file [" + file.name() + "] is damaged");
                }
                directory.sync(List.of(file.name()));
            }
            directory.syncMetaData();
        }
        return true;
    }

    private static boolean isWhole(Directory directory, CommitOffers.OfferedFile file) throws IOException {
        try (IndexInput in = directory.openInput(file.name(), IOContext.READONCE)) {
            return in.length() == file.length()
                    && CodecUtil.retrieveChecksum(in) == file.checksum()
                    && CodecUtil.checksumEntireFile(in) == file.checksum();
        } catch (CorruptIndexException _) {
            return false;
        }
    }
}
