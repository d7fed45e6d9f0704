/** The endpoints that read and write documents by id. */
package dev.larch.server.api.documents;
