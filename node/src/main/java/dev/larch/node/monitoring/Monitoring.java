package dev.larch.node.monitoring;

import dev.larch.node.monitoring.diagnosis.Diagnoses;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.monitoring.nodes.NodeCounting;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeStatistics;
import dev.larch.node.monitoring.origins.ShardOrigins;
import dev.larch.node.monitoring.requests.RequestMeter;
import dev.larch.node.monitoring.summary.ClusterStatistics;

/** The ways to measure and describe the nodes, indices and shards of the cluster. None does work until it is asked. */
public record Monitoring(
        IndexStatistics indexStatistics,
        ShardOrigins origins,
        NodeStatistics nodeStatistics,
        NodeInformation nodeInformation,
        NodeCounting counting,
        ClusterStatistics clusterStatistics,
        Diagnoses diagnoses,
        RequestMeter requests) {}
