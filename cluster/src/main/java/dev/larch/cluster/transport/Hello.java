package dev.larch.cluster.transport;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.wire.WireCodec;
import dev.larch.common.error.ErrorCode;
import io.netty.buffer.ByteBuf;

/** What each end says first. Its frame has the protocol as its id, so any two versions can tell that they differ. */
record Hello(String clusterName, ClusterNode node) {
    /** Rises with each release in which a record that crosses the network changes. */
    static final long PROTOCOL = 2;

    ByteBuf toFrame() {
        return Frame.encode(Frame.Kind.HELLO, PROTOCOL, WireCodec.encode(this));
    }

    /** Reads the other end's greeting, and returns its node if the two belong together. */
    ClusterNode accept(Frame frame) {
        if (frame.id() != PROTOCOL || !(WireCodec.decode(frame.body()) instanceof Hello other)) {
            throw ErrorCode.TRANSPORT.error(
                    "it speaks protocol [" + frame.id() + "] and this node speaks [" + PROTOCOL + "]");
        }
        if (!other.clusterName.equals(clusterName)) {
            throw ErrorCode.TRANSPORT.error(
                    "its cluster.name is [" + other.clusterName + "], not [" + clusterName + "]");
        }
        if (other.node.id().equals(node.id()) && !other.node.ephemeralId().equals(node.ephemeralId())) {
            throw ErrorCode.TRANSPORT.error("it has this node's id, so one data folder is a copy of the other");
        }
        return other.node;
    }
}
