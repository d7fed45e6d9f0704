# Settings have Elasticsearch's names; docs/settings.md lists them all.
#cluster.name: larch
#node.name: first
#path.data: /var/lib/larch
#http.port: 9200

# To serve other machines, add a user first: bin/larch user add NAME --superuser
#network.host: 0.0.0.0

# A second port for applications written for Elasticsearch 1.x or 2.x.
#compatibility.ports: 9202:2.4
