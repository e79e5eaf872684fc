create trigger not_erased after insert on visits for each row execute function refuse_erased('visit', 'key');
