package dev.larch.node.monitoring.diagnosis;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.admin.Outages;
import dev.larch.node.names.Names;
import java.util.Comparator;
import java.util.List;

/** Diagnoses the cluster as this node sees it. It needs no master. */
public final class Diagnoses {
    private final ClusterService service;
    private final Outages outages;
    private final Names names;

    public Diagnoses(ClusterService service, Outages outages, Names names) {
        this.service = service;
        this.outages = outages;
        this.names = names;
    }

    /** Tells only of the indices that the caller may monitor. */
    public Diagnosis diagnose() {
        Outages.Survey survey = outages.survey();
        List<IndexMetadata> visible = survey.state().indices().values().stream()
                .filter(index -> names.guard().permits(index.name(), IndexAccess.MONITOR))
                .sorted(Comparator.comparing(IndexMetadata::name))
                .toList();
        return Examination.diagnose(survey, service.placementInputs(), visible);
    }
}
