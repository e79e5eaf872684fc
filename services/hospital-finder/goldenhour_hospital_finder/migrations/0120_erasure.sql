create trigger not_erased after insert on runs for each row execute function refuse_erased('run', 'key');

create index reservations_of_run on reservations (site, run_key);
