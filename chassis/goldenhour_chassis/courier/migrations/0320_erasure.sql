create index attachments_of_key on attachments (site, key);
create index remote_ids_of_key on remote_ids (site, key);
