create trigger not_erased after insert on calls for each row execute function refuse_erased('call', 'id');
create trigger not_erased after insert on medical_records for each row execute function refuse_erased('medical-record', 'id');

-- Deleting a call looks for its jobs.
create index assignments_of_call on assignments (site, call_id);
