create trigger not_erased after insert on admissions for each row execute function refuse_erased('stay', 'id');

create index visits_by_key on visits (site, visit_key);
create index adt_messages_by_subject on adt_messages using gin (subjects);
